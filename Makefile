PYTHON ?= python3

.PHONY: build install test lint docs benchmark lock

build install test lint docs benchmark:
	$(PYTHON) tasks.py $@

lock:
	uv pip compile pyproject.toml --all-extras --universal --python-version 3.11 \
		--no-header --no-annotate --quiet --output-file requirements.lock
