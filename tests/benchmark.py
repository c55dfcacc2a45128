"""Time the commands beside their yardsticks, in one run, and print the table of docs/speed.md.

Usage: python -m tests.benchmark [--quick]    (--quick leaves out the tenfold warehouse)
"""

import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
import zipfile
from functools import partial
from pathlib import Path

ROOT = Path(__file__).parents[1]
BIN = Path(sys.executable).parent
SHARED = ROOT.parent / "shared"
MODEL_SURVEY = SHARED / "dhs_model" / "ZZIR62DT.zip"
# The options that some real files need. Those of layouts alone hold nothing to store.
REAL_FILES = {
    "statcompiler_philippines.xlsx": "--country Philippines",
    "un_wpp2019_asfr.csv": "--encoding gbk",
    "own_spacing_limiting.csv": "--map ppi=insusceptibility_median_months",
    "own_india_states.csv": "--country India --map nfhs5_total=2019-21 --map nfhs4_total=2015-16 "
    "--map nfhs5_urban=skip --map nfhs5_rural=skip",
    "statcompiler_regions_education.csv": None,
    "statcompiler_database_nutrition.xlsx": None,
    "README.md": None,
}
READERS = (
    "show Bangladesh",
    "show Bangladesh --by region",
    "decompose Bangladesh",
    "decompose Bangladesh --by region --exact",
    "compare Bangladesh",
    "trend Bangladesh",
    "target Bangladesh",
    "simulate Bangladesh --set cpr_percent=70",
    "plan Bangladesh",
    "plan Bangladesh --cpr 2035=72 --needs",
    "status",
    "verify",
)


def family_memory(pid):
    """Resident bytes of a process and its descendants, from Linux's /proc."""
    try:
        own = int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE")
        children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
    except OSError:
        return 0
    return own + sum(map(family_memory, children))


def measure(*command):
    """Seconds and peak bytes."""
    with tempfile.TemporaryFile() as output:
        start, peak = time.perf_counter(), 0
        process = subprocess.Popen(list(map(str, command)), stdout=output, stderr=output)
        while process.poll() is None:
            peak = max(peak, family_memory(process.pid))
            time.sleep(0.005 if time.perf_counter() - start < 2 else 0.05)
        seconds = time.perf_counter() - start
        if process.returncode:
            output.seek(0)
            sys.exit(output.read().decode())
    return seconds, peak


def warehouse(*arguments):
    return measure(BIN / "warehouse", *arguments)


def python(code):
    return measure(sys.executable, "-c", code)


def row(what, result, against=None, base=None, goal=""):
    ratio = f"{result[0] / base[0]:.2f} × {against}" if base else ""
    print(f"| {what} | {result[0]:.2f} | {result[1] / 1e9:.2f} | {ratio} | {goal} |", flush=True)
    return result


def in_turns(times, *runs):
    """The median of each, taking turns so that a slow spell of the machine hits them all."""
    results = zip(*([run() for run in runs] for _ in range(times)), strict=True)
    return [tuple(map(statistics.median, zip(*found, strict=True))) for found in results]


def generate(code):
    python(f"import sys; sys.path.insert(0, {str(ROOT)!r}); from tests import synthetic; {code}")


def afresh(db, *arguments):
    """A write into a new database, which later commands then read."""
    Path(db).unlink(missing_ok=True)
    os.environ["WAREHOUSE_DB"] = db
    return warehouse(*arguments)


def figures(surveys):
    generate(
        f"synthetic.published_figures({surveys}).melt(['country', 'survey', 'dimension', "
        f"'subgroup'], var_name='measure').to_csv('{surveys}.csv', index=False)"
    )
    return f"{surveys}.csv"


def builds():
    dbt = [BIN / "dbt", "build", "--project-dir", ROOT, "--profiles-dir", ROOT]
    dbt += ["--target-path", Path("target").resolve(), "--log-path", Path("logs").resolve()]
    first = afresh("bundled.duckdb", "build")
    bare = row("`dbt build`, first run", measure(*dbt))
    row("`warehouse build`, first run", first, "that", bare, "1.3, and 20 s")
    file = figures(400)
    bundled, saved, removed, bare, full = in_turns(
        5,
        lambda: afresh("bundled.duckdb", "build"),
        lambda: warehouse("simulate", "Bangladesh", "--set", "cpr_percent=70", "--save", "more"),
        lambda: warehouse("scenario", "remove", "more"),
        lambda: measure(*dbt),
        lambda: afresh("full.duckdb", "load", file),
    )
    row("`dbt build`, project already parsed", bare)
    row("`warehouse build`, project already parsed", bundled, "that", bare, "1.3")
    row("`simulate --save`", saved, "that build", bundled, "0.33")
    row("`scenario remove`", removed, "that build", bundled, "0.33")
    row("`report`, bundled", warehouse("report", "report.html", "--db", "bundled.duckdb"))
    return row("`load`, all of DHS", full, "that build", bundled, "2.0")


def readers():
    runs = [lambda text=text: warehouse(*text.split()) for text in READERS]
    base, *results = in_turns(7, lambda: python("import duckdb"), *runs)
    row('`python -c "import duckdb"`', base)
    for text, result in zip(READERS, results, strict=True):
        row(f"`{text}`, on all of DHS", result, "the import", base, "3")


def recodes():
    def load(file):
        return afresh("recode.duckdb", "load", file, "--no-build")

    if MODEL_SURVEY.exists():
        file = zipfile.ZipFile(MODEL_SURVEY).extract("ZZIR62FL.DTA")
        read = f"import pandas; pandas.read_stata({file!r}, convert_categoricals=False)"
        base, ours = in_turns(5, lambda: python(read), lambda: load(file))
        row("`pandas.read_stata`, DHS model survey", base)
        row("`load --no-build`, DHS model survey", ours, "that", base, "0.7")
    generate("synthetic.women(700_000, 30_000, 36).to_stata('india.dta', write_index=False)")
    row("`load --no-build`, 700,000 women", load("india.dta"), goal="60 s and 2 GB")


def real_files():
    found = {}
    for path in sorted((SHARED / "real_files").glob("*")):
        if (options := REAL_FILES.get(path.name, "")) is not None:
            load = partial(afresh, "real.duckdb", "load", path, "--no-build", *options.split())
            [found[path.name]] = in_turns(3, load)
    if found:
        name = max(found, key=found.get)
        row(
            f"`load --no-build`, slowest of {len(found)} real files: {name}",
            found[name],
            goal="3 s",
        )


def main():
    folder = tempfile.mkdtemp()
    os.chdir(folder)
    os.environ["XDG_CACHE_HOME"] = folder
    try:
        print("| Command | Seconds | Peak GB | Ratio | Goal |\n|---|--:|--:|---|---|")
        full = builds()
        readers()
        if "--quick" not in sys.argv:
            tenfold = afresh("tenfold.duckdb", "load", figures(4000))
            row("`load`, ten times all of DHS", tenfold, "all of DHS", full, "3 GB")
        recodes()
        real_files()
    finally:
        shutil.rmtree(folder)


if __name__ == "__main__":
    main()
