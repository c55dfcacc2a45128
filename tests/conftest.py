"""Warehouses that are each built once and shared by every test and worker. None may be changed."""

import gc
import os
import shutil
import socket

import filelock
import pytest
from hypothesis import HealthCheck, settings

from loaders.cells import web
from tests import synthetic
from tests.commands import run
from tests.inputs import FAULTS, FIXTURES, shared

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=50,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")
gc.set_threshold(50_000)  # As `warehouse.cli.main` does, which commands in this process bypass.


@pytest.fixture(scope="session")
def common(tmp_path_factory):
    """A folder that all workers see."""
    base = tmp_path_factory.getbasetemp()
    return base.parent if "PYTEST_XDIST_WORKER" in os.environ else base


@pytest.fixture(scope="session", autouse=True)
def isolated(common):
    """No test reaches the user's cache or database, or any API but its own."""
    with socket.socket() as deaf, pytest.MonkeyPatch.context() as patch:
        deaf.bind(("127.0.0.1", 0))
        for name in ("WAREHOUSE_API_URL", "WAREHOUSE_POPULATION_URL"):
            patch.setenv(name, f"http://127.0.0.1:{deaf.getsockname()[1]}/")
        patch.setenv("no_proxy", "127.0.0.1")
        for name in ("XDG_CACHE_HOME", "WIN_PD_OVERRIDE_LOCAL_APPDATA"):
            patch.setenv(name, str(common / "cache"))
        patch.setenv("WAREHOUSE_DB", str(common / "unnamed" / "warehouse.duckdb"))
        patch.setattr(web, "_SECONDS_BETWEEN_REQUESTS", 0)
        yield


def built_once(common, name, make):
    folder = common / name
    with filelock.FileLock(common / f"{name}.lock"):
        if not (folder / "done").exists():
            shutil.rmtree(folder, ignore_errors=True)
            folder.mkdir()
            make(folder / "warehouse.duckdb")
            (folder / "done").touch()
    return folder / "warehouse.duckdb"


@pytest.fixture(scope="session")
def bundled(common):
    """What `warehouse build` gives a newcomer."""

    def make(db):
        output = run("build", db=db)
        (common / "build.txt").write_text(output.stdout + output.stderr, "utf-8")

    return built_once(common, "bundled", make)


@pytest.fixture(scope="session")
def own(common, bundled):
    """With made-up islands, two made-up recode files, a method and a saved scenario."""

    def make(db):
        shutil.copyfile(bundled, db)
        files = [FIXTURES / "islands.csv"]
        for seed, interview in enumerate((1327, 1387)):
            files.append(db.with_name(f"women{seed}.dta"))
            women = synthetic.women(seed=seed, interview=interview)
            women.to_stata(files[-1], write_index=False)
        run("load", *files, "--no-build", db=db)
        settings = ("tf=14", "uses_cp=true", "sterility_adjustment=1", "effectiveness_pill=0.8")
        run("method", "add", "mine", "--like", "classic", *(f"--set={s}" for s in settings), db=db)
        start = ("Fiji", "--survey", "2010", "--method", "classic")
        run("simulate", *start, "--set", "cpr_percent=70", "--save", "push", db=db)

    return built_once(common, "own", make)


@pytest.fixture(scope="session")
def real(common, bundled):
    """With the 61-country panel, the DHS Program's published files and its model survey."""
    published = shared("dhs_published")
    files = [path for path in sorted(published.iterdir()) if path.suffix in (".csv", ".xlsx")]
    files.remove(published / "indicator_ids.csv")
    files += [shared("panel/dhs_countries.csv"), shared("dhs_model/ZZIR62DT.zip")]

    def make(db):
        shutil.copyfile(bundled, db)
        run("load", *files, db=db)

    return built_once(common, "real", make)


@pytest.fixture(scope="session")
def panel(common, bundled):
    """With 361 real surveys as they were measured, and HDX's files of three countries."""
    files = [shared(f"panel/{name}.csv") for name in ("dhs_surveys", "dhs_subgroups", "unmet_need")]
    files += sorted(shared("real_files").glob("hdx_*.csv"))
    files.append(shared("dhs_published/dhs-mobile_national_zmb.csv"))

    def make(db):
        shutil.copyfile(bundled, db)
        run("load", *files, db=db)

    return built_once(common, "panel", make)


@pytest.fixture(scope="session")
def awkward(common, bundled):
    """With the small inputs of `fixtures/faults`, each in a source of its own."""
    names = """annual below_replacement first_year_of_fieldwork malaria_survey other_ages poor_fit
        regions_only relabel south_asia link estimate_in_the_middle"""

    def make(db):
        shutil.copyfile(bundled, db)
        done = run("load", *(FAULTS / f"{name}.csv" for name in names.split()), db=db)
        db.with_name("load.txt").write_text(done.stdout + done.stderr, "utf-8")

    return built_once(common, "awkward", make)


@pytest.fixture(scope="session")
def every_load():
    """The files and the options of each load of `everything`."""
    dense = ["dhs_surveys", "dhs_subgroups", "unmet_need", "age_schedules", "more_figures"]
    # Every file of surveys. Yearly estimates never enter the merged record, and take long to build.
    real = """hdx_quickstats_subnational_bgd.csv hdx_mobile_subnational_bgd.csv
        hdx_fertility_national_mwi.csv statcompiler_cpr_by_age.xlsx own_tfr_imr_literacy.csv
        un_contraceptive_use_2018.xlsx who_abortion_rate.csv"""
    downloads = """own_world_contraceptive_use.csv track20_fpet_ethiopia.csv
        hdx_fertility_subnational_tur.csv"""
    files = [
        *(shared(f"real_files/{name}") for name in real.split()),
        *(shared(f"downloads/{name}") for name in downloads.split()),
        *sorted(shared("services").glob("api_*.json")),
        shared("dhs_published/fertility-rates_subnational_gha.csv"),
        shared("panel/un_marital_fertility.csv"),
        *(FAULTS / f"{name}.csv" for name in ["my_notes", "a_mix", "districts", "subgroups_only"]),
    ]
    return [
        ([shared(f"panel/{name}.csv") for name in dense], ["--source", "panel"]),
        ([shared("real_files/statcompiler_philippines.xlsx")], ["--country", "Philippines"]),
        (files, []),
    ]


def load_all(loads, db):
    for files, options in loads:
        run("load", *files, *options, *([] if files is loads[-1][0] else ["--no-build"]), db=db)


@pytest.fixture(scope="session")
def everything(common, bundled, every_load):
    """With the dense panel, every real download, and some slips."""

    def make(db):
        shutil.copyfile(bundled, db)
        load_all(every_load, db)

    return built_once(common, "everything", make)


@pytest.fixture
def copy(bundled, tmp_path):
    """A bundled warehouse that the test may change."""
    return shutil.copyfile(bundled, tmp_path / "warehouse.duckdb")
