"""Record what a release makes public, and a database that it wrote.

Run this file with a checkout of that release on the path, and name the folder to fill:

    PYTHONPATH=RELEASE python -P tests/promises/record.py tests/promises/COMMIT
"""

import csv
import inspect
import io
import json
import lzma
import pkgutil
import re
import sys
import tempfile
from importlib import import_module
from pathlib import Path

import click
import duckdb
from click.testing import CliRunner

import warehouse
from warehouse.cli import app

HAQ = "--source haq2018 --method classic"
QUESTIONS = [
    f"show Bangladesh {HAQ}",
    "show Bangladesh --by wealth --survey 2014 --source haq2019 --method published",
    "show ZZZ --source microdata --method revised2015",
    "show Fiji --source islands --method mine",
    f"decompose Bangladesh --from 1994 --to 2014 {HAQ}",
    "decompose Fiji --exact --source islands --method classic",
    "compare Bangladesh India Nepal --source south_asia --method classic_median",
    "trend Bangladesh --source rabbi2018",
    "target Bangladesh --source rabbi2018 --method breastfeeding",
    f"simulate Bangladesh --set cpr_percent=70 {HAQ}",
    "show Bangladesh --source filled --method classic",
    "decompose Bangladesh --source filled --method classic_median",
    "plan Bangladesh --cpr 2035=72 --survey-source bdhs --method classic_median",
    "scenario list",
    "method list",
    "status",
    "verify",
]
LISTINGS = QUESTIONS[-3:]
# These name no source or method. Their figures may improve, but their keys and kinds of row stay.
DEFAULT_QUESTIONS = [
    "show Bangladesh",
    "show Bangladesh --by region",
    "decompose Bangladesh",
    "decompose Bangladesh --from 2004 --to 2014 --exact",
    "decompose Bangladesh --ages",
    "decompose Bangladesh --by region",
    "compare Bangladesh India Nepal",
    "compare Bangladesh",
    "trend Bangladesh",
    "trend Bangladesh Nepal --measure cpr_percent",
    "target Bangladesh",
    "simulate Bangladesh --set cpr_percent=70",
    "plan Bangladesh --cpr 2035=72",
    "plan Bangladesh --cpr 2035=72 --needs",
]
# The keys that tell what kind of row it is.
KIND_KEYS = ("basis", "component", "lever", "kind", "model", "step", "measure")


def parameters(function):
    return [
        [p.name, p.kind.name, None if p.default is p.empty else repr(p.default).split(" at ")[0]]
        for p in inspect.signature(function).parameters.values()
    ]


def functions():
    found = {f"warehouse.{name}": getattr(warehouse, name) for name in warehouse.__all__}
    formulas = import_module("warehouse.formulas")
    modules = [m.name for m in pkgutil.iter_modules(formulas.__path__, "warehouse.formulas.")]
    for module in map(import_module, [*modules, "loaders.errors"]):
        found |= {
            f"{module.__name__}.{name}": value
            for name, value in vars(module).items()
            if getattr(value, "__module__", "") == module.__name__ and name[0] != "_"
            if inspect.isfunction(value) or inspect.isclass(value)
        }
    return {
        name: parameters(value) if inspect.isfunction(value) else [c.__name__ for c in value.mro()]
        for name, value in found.items()
    }


def commands(command=app, path="warehouse"):
    """Each command's arguments and options, with whether they are required, and their choices."""
    found = {
        path: {
            name: [p.required, list(getattr(p.type, "choices", ()))]
            for p in command.params
            for name in p.opts
        }
    }
    if isinstance(command, click.Group):
        for name, inner in command.commands.items():
            found |= commands(inner, f"{path} {name}")
    return found


def tables(db, dictionary="data_dictionary"):
    found = {}
    listed = f"select table_name, column_name, data_type from {dictionary} order by 1, position"
    for table, column, data_type in warehouse.sql(listed, db=db).itertuples(index=False):
        found.setdefault(table, {})[column] = data_type
    return found


def answer(question, db, format="json"):
    done = CliRunner().invoke(app, [*question.split(), "--db", str(db), "--format", format])
    if done.exit_code:
        raise warehouse.WarehouseError(done.stderr) from done.exception
    return (
        json.loads(done.stdout) if format == "json" else next(csv.reader(io.StringIO(done.stdout)))
    )


def kinds_of_row(rows):
    return sorted({" ".join(f"{k}={row[k]}" for k in KIND_KEYS if k in row) for row in rows})


def write_database(db):
    """One of everything that a user can keep in it, and an analyst's own table."""
    from tests import synthetic

    synthetic.women(600, 12).to_stata(db.with_name("women.dta"), write_index=False)
    sheet = Path(synthetic.__file__).parent / "fixtures" / "islands.csv"
    warehouse.load(sheet, citation="Made-up islands", db=db)
    warehouse.load(db.with_name("women.dta"), build=False, db=db)
    warehouse.add_method("mine", "classic", {"tf": 14, "effectiveness_pill": 0.8}, db=db)
    warehouse.simulate("Fiji", {"cpr_percent": 70}, method="classic", save="push", db=db)
    warehouse.combine("filled", "bdhs", "haq2018", db=db)
    warehouse.plan("Bangladesh", cpr={2035: 72}, save="reach", db=db)
    with duckdb.connect(db) as connection:
        connection.execute("create table mine as select 42 as kept")


def cookbook(page):
    """The queries of docs/queries.md, as a script."""
    return ";\n\n".join(re.findall(r"```sql\n(.*?)\n```", page, re.DOTALL)) + ";\n"


def record(folder):
    folder.mkdir(exist_ok=True)
    page = Path(warehouse.__file__).parents[1] / "docs" / "queries.md"
    (folder / "cookbook.sql").write_text(cookbook(page.read_text("utf-8")), encoding="utf-8")
    with tempfile.TemporaryDirectory() as scratch:
        db = Path(scratch, "warehouse.duckdb")
        write_database(db)
        public = {"functions": functions(), "commands": commands(), "tables": tables(db)}
        public["analytics"] = tables(db, "analytics_dictionary")
        public["keys"] = {q: answer(q, db, "csv") for q in QUESTIONS + DEFAULT_QUESTIONS}
        public["kinds"] = {q: kinds_of_row(answer(q, db)) for q in DEFAULT_QUESTIONS}
        answers = {q: answer(q, db) for q in QUESTIONS if q not in LISTINGS}
        packed = {"warehouse.duckdb": db.read_bytes(), "answers.json": json.dumps(answers).encode()}
    for name, content in packed.items():
        (folder / f"{name}.xz").write_bytes(lzma.compress(content, preset=9))
    sections = [
        f'"{name}": {{\n'
        + ",\n".join(f" {json.dumps(key)}: {json.dumps(value)}" for key, value in section.items())
        + "\n}"
        for name, section in public.items()
    ]
    (folder / "public.json").write_text("{\n" + ",\n".join(sections) + "\n}\n", encoding="utf-8")


if __name__ == "__main__":
    record(Path(sys.argv[1]))
