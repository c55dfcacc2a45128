"""Time the commands beside those of the last release, in one run, for docs/speed.md.

Usage: python -m tests.benchmark [--quick]    (--quick leaves out the suites and the tenfold load)
"""

import os
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
import zipfile
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple

import duckdb

ROOT = Path(__file__).parents[1]
SHARED = ROOT.parent / "shared"
MODEL_SURVEY = SHARED / "dhs_model" / "ZZIR62DT.zip"
RELEASE = "1e9d3b2"
# The options that some real files need. The others of these hold nothing to store.
REAL_FILES = {
    "statcompiler_philippines.xlsx": "--country Philippines",
    "un_wpp2019_asfr.csv": "--encoding gbk",
    "own_spacing_limiting.csv": "--map ppi=insusceptibility_median_months",
    "own_india_states.csv": "--country India --map nfhs5_total=2019-21 --map nfhs4_total=2015-16 "
    "--map nfhs5_urban=skip --map nfhs5_rural=skip",
    "gapminder_tfr.csv": "--measure tfr",
    "un_wpp2024_r_package_tfr.txt": "--measure tfr",
    "owid_dataset_un2015.csv": "--measure tfr",
    "statcompiler_regions_education.csv": None,
    "statcompiler_database_nutrition.xlsx": None,
    "un_data_portal_population.csv": None,
    "who_data_portal_demand.csv": None,
    "hdx_who_reproductive_bgd.csv": None,
    "natural_earth_bgd.topo.json": None,
    "README.md": None,
}
QUESTIONS = (
    "show Bangladesh",
    "show Bangladesh --by region",
    "decompose Bangladesh",
    "decompose Bangladesh --by region --exact",
    "compare Bangladesh",
    "trend Bangladesh",
    "trend Bangladesh India --measure cc",
    "target Bangladesh",
    "simulate Bangladesh --set cpr_percent=70",
    "plan Bangladesh",
    "plan Bangladesh --cpr 2035=72 --needs",
    "status",
    "verify",
)


class Cost(NamedTuple):
    seconds: float
    peak_bytes: float


def family_memory(pid):
    """Resident bytes of a process and its descendants, from Linux's /proc."""
    try:
        own = int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE")
        children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
    except OSError:
        return 0
    return own + sum(map(family_memory, children))


def measure(*command, **options):
    with tempfile.TemporaryFile() as output:
        start, peak = time.perf_counter(), 0
        process = subprocess.Popen(list(map(str, command)), stdout=output, stderr=output, **options)
        while process.poll() is None:
            peak = max(peak, family_memory(process.pid))
            time.sleep(0.005 if time.perf_counter() - start < 2 else 0.05)
        seconds = time.perf_counter() - start
        if process.returncode:
            output.seek(0)
            sys.exit(output.read().decode())
    return Cost(seconds, peak)


class Version(NamedTuple):
    """A checkout's code, in this environment, with a cache and databases of its own."""

    name: str
    checkout: Path

    def python(self, *arguments, **options):
        own = {"PYTHONPATH": str(self.checkout), "XDG_CACHE_HOME": str(Path(self.name).resolve())}
        return measure(sys.executable, "-P", *arguments, env=os.environ | own, **options)

    def ask(self, db, *arguments):
        return self.python("-m", "warehouse", "--db", f"{self.name}-{db}.duckdb", *arguments)

    def write(self, db, *arguments, start=None):
        """Into a new database, or a copy of `start`."""
        Path(f"{self.name}-{db}.duckdb").unlink(missing_ok=True)
        if start:
            shutil.copyfile(f"{self.name}-{start}.duckdb", f"{self.name}-{db}.duckdb")
        return self.ask(db, *arguments)

    def suite(self):
        return self.python(*["-m", "pytest", "-n", "2", "--dist", "loadfile"], cwd=self.checkout)


NOW = Version("now", ROOT)


def released():
    """Its tests look for `shared` beside the checkout."""
    checkout = Path("release").resolve() / "checkout"
    subprocess.run(["git", "clone", "--quiet", ROOT, checkout], check=True)
    subprocess.run(["git", "-C", checkout, "checkout", "--quiet", RELEASE], check=True)
    checkout.with_name("shared").symlink_to(SHARED)
    for folder in (checkout, ROOT):
        measure(sys.executable, "-m", "compileall", folder / "loaders", folder / "warehouse")
    return Version("then", checkout)


def row(what, cost, ratio=""):
    print(f"| {what} | {cost.seconds:.2f} | {cost.peak_bytes / 1e9:.2f} | {ratio} |", flush=True)


def in_turns(times, *runs):
    """The median of each, taking turns so that a slow spell of the machine hits them all."""
    results = zip(*([run() for run in runs] for _ in range(times)), strict=True)
    return [Cost(*map(statistics.median, zip(*costs, strict=True))) for costs in results]


def beside(release, what, work, times=3):
    now, then = in_turns(times, partial(work, NOW), partial(work, release))
    row(what, now, f"{now.seconds / then.seconds:.2f} × {then.seconds:.1f} s")


def generate(code):
    NOW.python("-c", f"from tests import synthetic; {code}")


def figures(surveys):
    generate(
        f"synthetic.published_figures({surveys}).melt(['country', 'survey', 'dimension', "
        f"'subgroup'], var_name='measure').to_csv('{surveys}.csv', index=False)"
    )
    return f"{surveys}.csv"


def writes(release):
    def onto_bundled(what, *arguments, db="scratch"):
        beside(release, what, lambda version: version.write(db, *arguments, start="bundled"))

    beside(release, "`build`, first run", lambda version: version.write("bundled", "build"), 1)
    Path("one.csv").write_text("country,survey,tfr\nFiji,2010,3\n")
    onto_bundled("`load`, one row", "load", "one.csv")
    if MODEL_SURVEY.exists():
        file = zipfile.ZipFile(MODEL_SURVEY).extract("ZZIR62FL.DTA")
        onto_bundled("`load`, the DHS model survey", "load", file)
    onto_bundled("`load`, all of DHS", "load", figures(400), db="full")
    onto_bundled("`simulate --save`", "simulate", "BGD", "--set", "cpr_percent=70", "--save", "up")
    onto_bundled("`report`", "report", "report.html")


def questions():
    runs = [partial(NOW.ask, "full", *text.split()) for text in QUESTIONS]
    base, *costs = in_turns(7, partial(NOW.python, "-c", "import duckdb"), *runs)
    ranked = sorted(zip(costs, QUESTIONS, strict=True))
    for which, (cost, text) in (("Median", ranked[len(ranked) // 2]), ("Slowest", ranked[-1])):
        ratio = f"{cost.seconds / base.seconds:.1f} × `import duckdb`"
        row(f"{which} of {len(ranked)} questions on all of DHS: `{text}`", cost, ratio)


def query_cost(db, sql):
    with duckdb.connect(db, read_only=True) as connection:
        start = time.perf_counter()
        connection.execute(sql).fetchall()
        return Cost(time.perf_counter() - start, 0)


def cookbooks(release):
    """The released query that has slowed most, since some tables are views."""
    pages = [path.read_text("utf-8") for path in ROOT.glob("tests/promises/*/cookbook.sql")]
    queries = {sql for page in pages for sql in page.removesuffix(";\n").split(";\n\n")}
    ratios = []
    for sql in queries:
        runs = [partial(query_cost, f"{one.name}-full.duckdb", sql) for one in (NOW, release)]
        with suppress(duckdb.BinderException):  # The changelog of 0.2.0 names one that must change.
            now, then = in_turns(7, *runs)
            table = re.findall(r"from ([\w.]+)", sql)[0]
            ratios.append((now.seconds / then.seconds, then.seconds, table, now.seconds))
    ratio, before, table, seconds = max(ratios)
    what = f"Most slowed of {len(ratios)} released cookbook queries, on all of DHS: `{table}`"
    print(f"| {what} | {seconds:.3f} | | {ratio:.1f} × {before:.3f} s |", flush=True)


def real_files():
    costs = {}
    for path in sorted([*SHARED.glob("real_files/*"), *SHARED.glob("downloads/*")]):
        if (options := REAL_FILES.get(path.name, "")) is not None:
            load = partial(NOW.write, "real", "load", path, "--no-build", *options.split())
            [costs[path.name]] = in_turns(3, load)
    if costs:
        name = max(costs, key=costs.get)
        row(f"`load --no-build`, slowest of {len(costs)} real files: {name}", costs[name])


def main():
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        release = released()
        print("| Work | Seconds | Peak GB | Ratio |\n|---|--:|--:|---|")
        writes(release)
        questions()
        cookbooks(release)
        real_files()
        generate("synthetic.women(700_000, 30_000, 36).to_stata('india.dta', write_index=False)")
        women = NOW.write("women", "load", "india.dta", "--no-build")
        row("`load --no-build`, 700,000 women", women)
        if "--quick" not in sys.argv:
            row("`load`, ten times all of DHS", NOW.write("tenfold", "load", figures(4000)))
            beside(release, "The test suite", Version.suite, 1)


if __name__ == "__main__":
    main()
