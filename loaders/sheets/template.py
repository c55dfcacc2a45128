"""A sheet in the wide format, to fill in."""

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


def _example() -> list[str]:
    """Haq's figures for 2014, so that the sheet loads as it is."""
    with (Path(__file__).parents[1] / "bundled" / "haq2018.csv").open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if row["survey"] == "2014"]
    cells = rows[0] | {row["measure"]: row["value"] for row in rows}
    cells["cpr_percent"] = f"{float(cells['cpr_proportion']) * 100:g}"
    cells["note"] = "Example from Haq 2018: replace this row"
    return [cells.get(column, "") for column in HEADER]


def write_template(path: Path) -> None:
    suffix = path.suffix.lower()
    if suffix != ".xlsx":
        with path.open("w", encoding="utf-8", newline="") as file:
            writer = csv.writer(file, delimiter="\t" if suffix == ".tsv" else ",")
            writer.writerows([HEADER, _example()])
        return
    with new_workbook(path) as book:
        sheet = book.add_worksheet("figures")
        sheet.set_column(0, len(HEADER) - 1, 24)
        # As text, or the spreadsheet would turn 2011-12 into a date.
        sheet.set_column(1, 1, 12, book.add_format({"num_format": "@"}))
        sheet.write_row(0, 0, HEADER, book.add_format({"bold": True}))
        for column, cell in enumerate(_example()):
            is_number = cell and HEADER[column] not in ("survey", "note") and cell[0].isdigit()
            sheet.write(1, column, float(cell) if is_number else cell)
        for column, quantity in enumerate(_QUANTITIES, HEADER.index("tfr")):
            sheet.write_comment(0, column, MEASURES[quantity.measure].description)
        sheet.freeze_panes(1, 2)
