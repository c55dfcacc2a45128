"""A paper's folder, and the script that runs it again."""

import re
import shutil
import subprocess
import sys

import pybtex.database
import pytest

import warehouse
from tests.commands import run
from tests.inputs import FAULTS, observed, read
from warehouse import WarehouseError


@pytest.fixture(scope="module")
def written(bundled, tmp_path_factory):
    folder = tmp_path_factory.mktemp("paper")
    run("paper", folder, "Bangladesh", "India", "DR", "Congo", db=bundled)
    return folder


@pytest.fixture
def folder(written, tmp_path):
    return shutil.copytree(written, tmp_path / "paper")


def edit(path, old, new):
    text = path.read_text("utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), "utf-8")


def test_the_script_passes_in_an_empty_folder_and_leaves_nothing(folder, tmp_path):
    (empty := tmp_path / "empty").mkdir()
    done = subprocess.run(
        [sys.executable, folder / "reproduce.py"], cwd=empty, capture_output=True, text=True
    )
    assert done.returncode == 0 and "were reproduced" in done.stdout, done.stderr
    assert list(empty.iterdir()) == []


def test_it_fails_when_an_input_or_a_table_is_changed(folder):
    edit(folder / "inputs.csv", ",cpr_percent,,,64.0,", ",cpr_percent,,,65.0,")
    with pytest.raises(WarehouseError, match="cpr_percent was 64, and is now 65"):
        warehouse.reproduce(folder)
    edit(folder / "inputs.csv", ",cpr_percent,,,65.0,", ",cpr_percent,,,64.0,")
    edit(folder / "tables" / "bangladesh_decomposition.tex", "3.46 &", "3.64 &")
    with pytest.raises(WarehouseError, match=r"bangladesh_decomposition\.tex is not"):
        warehouse.reproduce(folder)


def test_load_reads_the_inputs_back_and_the_figures_are_pdf(written):
    assert observed(read(written / "inputs.csv"))["BD2022DHS", "Total", "tfr"] == 2.3
    figures = list(written.glob("figures/*"))
    assert len(figures) > 6 and all(path.read_bytes().startswith(b"%PDF") for path in figures)


def test_the_methods_say_what_was_used_and_cite_only_the_bibliography(written):
    text = " ".join((written / "methods.md").read_text("utf-8").split())
    assert "For 2022 it is linked from an estimate of marital fertility" in text
    assert "we assumed a typical one" in text and "amenorrhea" not in text
    entries = pybtex.database.parse_file(written / "references.bib").entries
    assert set(re.findall(r"@(\w+)", text)) == set(entries) > {"dasgupta1993", "dhs"}


def test_a_users_correction_is_reproduced_and_needs_a_citation(copy, tmp_path):
    (sheet := tmp_path / "cited.csv").write_text("country,survey,cpr_percent\nBangladesh,1989,31\n")
    warehouse.load(sheet, citation="Our {own} survey @ 100%", prefer=True, build=False, db=copy)
    warehouse.load(FAULTS / "correction.csv", prefer=True, db=copy)
    notes = warehouse.paper(tmp_path / "paper", "Bangladesh", db=copy).attrs["notes"]
    assert notes == ["Source correction needs a citation. Load it again with --citation."]
    assert warehouse.reproduce(tmp_path / "paper") > 500
    bibliography = tmp_path / "paper" / "references.bib"
    assert "% The source correction (correction.csv) needs a citation" in bibliography.read_text(
        "utf-8"
    )
    own = [key for key in pybtex.database.parse_file(bibliography).entries if key.startswith("c")]
    assert [key.partition("_")[0] for key in own] == ["cited"]


def test_a_country_of_the_panel_is_reproduced_with_its_subgroups(everything, tmp_path):
    warehouse.paper(tmp_path, "Kenya", "Nigeria", db=everything)
    assert (tmp_path / "tables" / "kenya_indices_by_wealth.md").exists()
    assert warehouse.reproduce(tmp_path) > 1000


def test_it_replaces_only_what_it_wrote(bundled, folder):
    (folder / "tables" / "mine.md").write_text("Mine")
    warehouse.paper(folder, "Nepal", db=bundled)
    assert {path.stem.partition("_")[0] for path in folder.glob("tables/*")} == {"mine", "nepal"}
    edit(folder / "methods.md", "We used", "I used")
    with pytest.raises(WarehouseError, match=r"already has methods\.md"):
        warehouse.paper(folder, "Bangladesh", db=bundled)
    assert "I used" in (folder / "methods.md").read_text("utf-8")
