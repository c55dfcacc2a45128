"""Tables and figures for a paper."""

import re
from itertools import pairwise

import pytest

import warehouse
from tests.commands import refusal, run
from tests.inputs import HOSTILE
from warehouse import WarehouseError
from warehouse.render.charts.style import COLOURS, COLUMN_WIDTH, INK

QUESTIONS = [
    ("show", {}, "49"),
    ("show", {"by": "wealth"}, "Lowest"),
    ("decompose", {}, "−3.46"),
    ("decompose", {"exact": True, "by": "region"}, "Sylhet"),
    ("compare", {}, "Nepal 2022"),
    ("trend", {}, "Stall"),
    ("trend", {"by": "region"}, "Mymensingh"),
    ("target", {}, "64% → 68%"),
    ("target", {"tfr": 3}, "2.30"),
    ("target", {"by": "region", "source": "bdhs"}, "Khulna"),
    ("simulate", {"settings": {"cpr_percent": 70}}, "1.98"),
    ("plan", {"tfr": {2035: 1.8}}, "baseline"),
    ("plan", {"needs": True}, "Implant"),
]


@pytest.mark.parametrize(("question", "options", "label"), QUESTIONS)
def test_every_question_has_a_valid_chart_with_its_source(bundled, question, options, label):
    import vl_convert

    frame = getattr(warehouse, question)("Bangladesh", db=bundled, **options)
    drawn = vl_convert.vegalite_to_svg(warehouse.chart(frame).to_dict())
    assert f">{label}" in drawn and "(source" in drawn
    assert int(re.search(r'width="(\d+)"', drawn)[1]) == COLUMN_WIDTH
    assert frame.attrs["title"].replace("_", r"\_") in warehouse.table(frame, "latex")


def test_a_chart_is_saved_by_its_extension(bundled, tmp_path):
    for suffix, start in {"png": b"\x89PNG", "svg": b"<svg", "PDF": b"%PDF"}.items():
        done = run("trend", "BGD", "--chart", path := tmp_path / f"a.{suffix}", db=bundled)
        assert path.read_bytes().startswith(start) and "The TFR went from" in done.stdout
    assert ".png, .svg or .pdf" in refusal("trend", "BGD", "--chart", "a.jpg", db=bundled)


def test_some_rows_can_be_drawn_and_other_frames_are_refused(bundled):
    frame = warehouse.show("Bangladesh", db=bundled)
    rows = warehouse.chart(frame[frame.survey_year > 2015]).to_dict()["datasets"]["rows"]
    assert {row["Survey"] for row in rows} == {"2017-18", "2022"}
    for bad in (frame[["cm"]], frame[:0], warehouse.sql("select 1", db=bundled), "Bangladesh"):
        with pytest.raises(WarehouseError):
            warehouse.chart(bad)


def test_the_parts_of_a_bar_differ_in_greyscale():
    stacked = [INK, *list(COLOURS.values())[:5]]
    weights = (0.299, 0.587, 0.114)
    greys = sorted(
        sum(w * c for w, c in zip(weights, bytes.fromhex(colour[1:]), strict=True))
        for colour in stacked
    )
    assert min(lighter - darker for darker, lighter in pairwise(greys)) > 25


@pytest.mark.parametrize("question", ["decompose", "trend", "plan"])
def test_markdown_has_the_terminals_cells_and_the_notes(bundled, question):
    terminal = run(question, "BGD", "--details", db=bundled, env={"COLUMNS": "200"}).stdout
    markdown = run(question, "BGD", "--format", "markdown", db=bundled).stdout
    lines = {" ".join(line.split()) for line in terminal.splitlines()}
    rows = [row for row in markdown.splitlines() if row.startswith("|") and "---" not in row]
    assert rows[5:] and all(
        " ".join(row.replace("\\", "").replace("|", " ").split()) in lines for row in rows
    )
    assert "Source bdhs: Bangladesh DHS" in markdown
    assert markdown == warehouse.table(getattr(warehouse, question)("BGD", db=bundled)) + "\n"


def test_latex_is_booktabs_with_true_minus_signs(bundled):
    text = run("decompose", "BGD", "--source", "bdhs", "--format", "latex", db=bundled).stdout
    header = r"Part & Change (\%) & Share (\%) & Births & 95\% interval \\"
    assert f"\\toprule\n{header}\n\\midrule" in text
    assert "Contraception & $-$29.53 & $-$91.3 & $-$1.00 & " in text


def test_a_latex_table_wider_than_the_page_continues_with_its_labels(bundled):
    latex, markdown = (
        run("plan", "BGD", "--needs", "--format", format, db=bundled).stdout
        for format in ("latex", "markdown")
    )
    (whole,) = re.findall(r"^\| Pill \(cycle\) +\|(.*)\|$", markdown, re.MULTILINE)
    first, second = re.findall(r"^Pill \(cycle\) &(.*)\\\\$", latex, re.MULTILINE)
    assert f"{first} {second}".replace("&", " ").split() == whole.replace("|", " ").split()
    assert r"\caption{Commodities a year, in thousands (continued)}" in latex


def test_users_text_is_escaped(own):
    frame = warehouse.show("Fiji", by="club", db=own)
    assert set(HOSTILE) <= set(frame.subgroup)
    frame.loc[0, "subgroup"] = "a|b & 5% \\input{x}\n#_^~$"
    latex, markdown = (warehouse.table(frame, format) for format in ("latex", "markdown"))
    assert r"a\textbar{}b \& 5\% \textbackslash{}input\{x\} \#\_\textasciicircum{}" in latex
    assert r"a\|b \& 5% \\input{x} #\_^\~\$" in markdown and "<" not in markdown
