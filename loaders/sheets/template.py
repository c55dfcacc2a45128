"""Sheets to fill in: a survey's, in the wide format, and a population's."""

import csv
from pathlib import Path

from loaders.cells.new_workbook import new_workbook
from loaders.observations.vocabulary import AGE_GROUPS, MEASURES, Quantity

_CONTRACEPTIVES = "pill iud injectable implant condom female_sterilization male_sterilization"
_QUANTITIES = [
    *map(Quantity, ("tfr", "tmfr", "cpr_percent", "effectiveness", "total_abortion_rate")),
    *map(Quantity, ("insusceptibility_mean_months", "insusceptibility_median_months")),
    Quantity("breastfeeding_median_months"),
    *(Quantity(name, age) for name in ("asfr_per_1000", "married_percent") for age in AGE_GROUPS),
    *(Quantity("method_use_percent", "", name) for name in _CONTRACEPTIVES.split()),
]
HEADER = ["country", "survey", "dimension", "subgroup", *(q.header for q in _QUANTITIES), "note"]


def _bundled(source: str) -> list[dict[str, str]]:
    with (Path(__file__).parents[1] / "bundled" / f"{source}.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def _survey_sheet() -> list[list[str]]:
    """Haq's figures for 2014, so that the sheet loads as it is."""
    rows = [row for row in _bundled("haq2018") if row["survey"] == "2014"]
    cells = rows[0] | {row["measure"]: row["value"] for row in rows}
    cells["cpr_percent"] = f"{float(cells['cpr_proportion']) * 100:g}"
    cells["note"] = "Example from Haq 2018: replace this row"
    return [HEADER, [cells.get(column, "") for column in HEADER]]


def _population_sheet() -> list[list[str]]:
    """The UN's figures for Bangladesh in one year, which is all that a plan needs."""
    rows = [row for row in _bundled("wpp2024") if row["year"] == "2025"]
    rows = [row for row in rows if row["sex"] or not row["age"]]
    return [list(rows[0]), *(list(row.values()) for row in rows)]


def write_template(path: Path, population: bool = False) -> None:
    header, *rows = _population_sheet() if population else _survey_sheet()
    suffix = path.suffix.lower()
    if suffix != ".xlsx":
        with path.open("w", encoding="utf-8", newline="") as file:
            csv.writer(file, delimiter="\t" if suffix == ".tsv" else ",").writerows([header, *rows])
        return
    with new_workbook(path) as book:
        sheet = book.add_worksheet("figures")
        sheet.set_column(0, len(header) - 1, 24)
        # As text, or the spreadsheet would turn 2011-12 or 5-9 into a date.
        as_text = header.index("age" if population else "survey")
        sheet.set_column(as_text, as_text, 12, book.add_format({"num_format": "@"}))
        sheet.write_row(0, 0, header, book.add_format({"bold": True}))
        for number, row in enumerate(rows, 1):
            for column, cell in enumerate(row):
                is_number = column != as_text and cell.removeprefix("-")[:1].isdigit()
                sheet.write(number, column, float(cell) if is_number else cell)
        for column, quantity in enumerate([] if population else _QUANTITIES, HEADER.index("tfr")):
            sheet.write_comment(0, column, MEASURES[quantity.measure].description)
        sheet.freeze_panes(1, 2)
