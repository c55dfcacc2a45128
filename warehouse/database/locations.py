"""Where the dbt project and the migrations are: inside an installed package, else the checkout."""

import hashlib
import os
import sys
from pathlib import Path

_PACKAGE = Path(__file__).parents[1]
PROJECT = _PACKAGE / "project" if (_PACKAGE / "project").is_dir() else _PACKAGE.parent
MIGRATIONS = PROJECT / "migrations"
# dbt names its catalog after the file, so the name of a working copy is fixed.
COPY_NAME = "warehouse.duckdb"


def revisions() -> list[str]:
    """The store's revisions, oldest first. File names give them, so readers need no Alembic."""
    return sorted(path.name.partition("_")[0] for path in MIGRATIONS.glob("versions/*_*.py"))


def _files_under(folder: Path) -> list[str]:
    return sorted(
        f"{parent}{os.sep}{name}"
        for parent, _, names in os.walk(folder)
        for name in names
        if name.endswith((".sql", ".py", ".csv", ".yml", ".md"))
    )


def model_file(name: str, suffix: str) -> Path:
    return next((PROJECT / "models").rglob(name + suffix))


def project_checksum() -> str:
    """Of all that the tables are computed with: models, tests, formulas and constants."""
    reference = _PACKAGE.parent / "loaders" / "observations" / "reference"
    folders = (PROJECT / "models", PROJECT / "tests" / "dbt", _PACKAGE / "formulas")
    checksum = hashlib.sha256()
    for path in (
        PROJECT / "dbt_project.yml",
        reference / "measures.csv",
        reference / "methods.csv",
        reference / "effectiveness.csv",
        reference / "effectiveness_sets.csv",
        reference / "world_regions.csv",
        *(Path(file) for folder in folders for file in _files_under(folder)),
    ):
        checksum.update(f"{path.stem}\0".encode() + path.read_bytes())
    return checksum.hexdigest()[:16]


def cache_folder() -> Path:
    import platformdirs

    return platformdirs.user_cache_path("fertility-warehouse")


def project_cache(checksum: str) -> Path:
    """Where what dbt made of exactly these project files is kept between writes."""
    place = hashlib.sha256(os.fsencode(PROJECT) + os.fsencode(sys.prefix))
    return cache_folder() / f"project-{place.hexdigest()[:12]}" / checksum
