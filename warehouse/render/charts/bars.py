"""Rows for bars: levels, steps from one level to the next, and stacks."""

from collections.abc import Sequence
from itertools import accumulate

from warehouse.database.reading import Row
from warehouse.render.charts import marks
from warehouse.render.charts.style import Figure, named
from warehouse.render.table import INTERVAL_WIDTH, key_to_marks, marked, number

# A label fits inside a bar that has this share of the width.
_WIDE_ENOUGH = 0.075


def bounds(value: float | None, error: float | None) -> Row:
    """The ends of a 95% interval."""
    if value is None or error is None:
        return {"Low": None, "High": None}
    return {"Low": value - INTERVAL_WIDTH * error, "High": value + INTERVAL_WIDTH * error}


def level_bar(name: str, births: float, error: float | None = None) -> Row:
    row = {"Part": name, "Births": births, "_start": 0, "_end": births, "_label": f"{births:.2f}"}
    return row | bounds(births, error)


def step_bar(
    name: str, start: float, births: float, error: float | None = None, evidence: str | None = None
) -> Row:
    """`Low` and `High` are of the change. Its interval is drawn around the end of the bar."""
    label = marked(number(births, "+.2f"), evidence).replace("-", "−")
    is_weak = evidence in ("linked", "estimate")
    return {
        "Part": name,
        "Births": births,
        **bounds(births, error),
        "Evidence": evidence if is_weak else None,
        **{"_start": start, "_end": start + births, "_is_step": True, "_label": label},
    }


def notes_on(labels: Sequence[str], has_intervals: bool) -> str:
    intervals = "Lines are approximate 95% intervals" if has_intervals else ""
    return "; ".join(filter(None, (intervals, key_to_marks(labels))))


def bar_notes(rows: list[Row]) -> str:
    return notes_on([row["_label"] for row in rows], any(row.get("Low") for row in rows))


def bar_figure(
    title: str, rows: list[Row], key: str = "", level: tuple[float, str] | None = None
) -> Figure:
    rows = named(rows, "Part")
    return Figure(title, rows, marks.bars(rows, marks.BIRTHS, level), key, bar_notes(rows))


def stacked(rows: list[Row], column: str, spec: str) -> list[Row]:
    ends = list(accumulate(row[column] for row in rows))
    return [
        row
        | {"_start": end - row[column], "_end": end}
        | {"_label": format(row[column], spec) if row[column] > _WIDE_ENOUGH * ends[-1] else ""}
        for row, end in zip(rows, ends, strict=True)
    ]


def parted(rows: list[Row], series: str) -> list[Row]:
    """Each of a series at its own height, so that equal dots do not hide each other."""
    names = list(dict.fromkeys(row[series] for row in rows))
    return [r | {"_lift": 26 * ((names.index(r[series]) + 0.5) / len(names) - 0.5)} for r in rows]
