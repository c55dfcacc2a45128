"""The gaps with their intervals, and each country's indices with their ranks."""

import textwrap
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from warehouse.questions.compare.result import PARTS, RANKED, Compared, nearest
from warehouse.questions.parts import DETERMINANTS, Component, Evidence
from warehouse.questions.wording import possessive, tfr_spec
from warehouse.render.table import NOT_KNOWN, Column, Table, margin, marked, number, tabulate

# The short answer has room for this many countries beside the first.
MOST_OTHERS = 5
# In 80 columns it has this much room for a name. A longer one goes on beside the margins.
_NAME_WIDTH = 15
_HEADINGS = {"tfr_observed": "TFR", "tfr_predicted": "Predicted"}


class _Line(NamedTuple):
    one: Compared
    name: str
    is_margin: bool = False


def _lines(one: Compared, is_short: bool) -> list[_Line]:
    """A country's figures, and under them their margins."""
    name, rest = one.peer.country, []
    if is_short:
        name, *rest = textwrap.wrap(name, _NAME_WIDTH, break_long_words=False)
    if rest or (one.gap and one.gap.total.standard_error):
        return [_Line(one, name), _Line(one, " ".join(["", *rest]), is_margin=True)]
    return [_Line(one, name)]


def _part(name: Component, line: _Line) -> str:
    if (gap := line.one.gap) is None:
        return ""
    part = gap.total if name is Component.TOTAL else gap.parts.get(name)
    if part is None or part.evidence is Evidence.ASSUMED:
        return "" if line.is_margin else NOT_KNOWN
    return margin(part.standard_error) if line.is_margin else part.figure


def _gaps(found: list[Compared], is_short: bool) -> Table:
    shown = nearest(found, MOST_OTHERS) if is_short else found
    lines = [line for one in shown for line in _lines(one, is_short)]
    spec = tfr_spec(one.peer.tfr for one in shown)
    columns: list[Column[_Line]] = [
        Column("Country", lambda line: line.name),
        Column("Survey", lambda line: "" if line.is_margin else line.one.peer.survey_label),
        Column("TFR", lambda line: "" if line.is_margin else number(line.one.peer.tfr, spec)),
        Column("Gap", partial(_part, Component.TOTAL)),
        *(Column(name.short_label, partial(_part, name)) for name in PARTS),
    ]
    title = f"{possessive(found[0].peer.country)} TFR less each country's, and its parts"
    if len(shown) < len(found):
        title += f": {len(shown) - 1} of {len(found) - 1}, nearest in TFR"
    elif any(one.gap and one.gap.total.standard_error for one in shown):
        title += ", with 95% margins"
    return tabulate(title, columns, lines)


def _ranked(name: str, digits: int, one: Compared) -> str:
    value = number(one.peer.figure(name), ".3f" if name in DETERMINANTS else ".2f")
    evidence = one.peer.evidence(name)
    if name not in one.ranks or evidence == Evidence.ASSUMED:
        return marked(value, evidence)
    rank = f"({one.ranks[name]})"
    return f"{marked(value, evidence):<{len(value) + 1}}{rank:>{digits + 2}}"


def _indices(found: list[Compared]) -> Table:
    columns: list[Column[Compared]] = [
        Column("Country", lambda one: one.peer.country),
        Column("Survey", lambda one: one.peer.survey_label),
    ]
    if len({one.peer.source for one in found}) > 1:
        columns.append(Column("Source", lambda one: one.peer.source))
    for name in RANKED:
        heading = _HEADINGS.get(name, name.capitalize())
        columns.append(Column(heading, partial(_ranked, name, len(str(len(found))))))
    return tabulate("Indices, with ranks from the lowest", columns, found)


def tables(found: list[Compared], is_short: bool) -> Iterator[Table]:
    if not is_short:
        yield _indices(found)
    if is_short or any(one.gap for one in found):
        yield _gaps(found, is_short)
