PYTHON ?= python3
BIN := .venv/bin

.PHONY: build install test lint docs benchmark lock

build: install
	$(BIN)/warehouse build

install: .venv/installed

.venv/installed: pyproject.toml requirements.lock
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --requirement requirements.lock
	$(BIN)/pip install --quiet --no-deps --editable .
	$(BIN)/python -m compileall -q loaders warehouse
	touch $@

# A driver as old as those in BI tools, kept apart from ours. Its test skips without it.
.venv/old-driver: | install
	-$(BIN)/pip install --quiet --no-deps --only-binary duckdb --target $@ duckdb==1.1.3

test: install .venv/old-driver
	$(BIN)/pytest --numprocesses 2 --dist loadfile

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	$(BIN)/sqlfluff lint --processes 2 models tests/dbt

docs: install
	$(BIN)/python -m tests.generated_docs

benchmark: install
	$(BIN)/python -m tests.benchmark

lock:
	uv pip compile pyproject.toml --all-extras --universal --python-version 3.11 \
		--no-header --no-annotate --quiet --output-file requirements.lock
