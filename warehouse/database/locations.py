"""Where the dbt project and the migrations are: inside an installed package, else the checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).parents[1]
PROJECT = _PACKAGE / "project" if (_PACKAGE / "project").is_dir() else _PACKAGE.parent
MIGRATIONS = PROJECT / "migrations"


def revisions() -> list[str]:
    """The store's revisions, oldest first. File names give them, so readers need no Alembic."""
    return sorted(path.name.partition("_")[0] for path in MIGRATIONS.glob("versions/*_*.py"))


def model_files() -> dict[str, Path]:
    """The file of each model and seed, by the name of its table."""
    folders = ("intermediate", "marts", "seeds")
    paths = (path for folder in folders for path in (PROJECT / "models" / folder).rglob("*"))
    return {path.stem: path for path in paths if path.suffix in (".sql", ".py", ".csv")}
