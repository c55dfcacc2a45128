"""How the warehouse stands against the papers."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

from warehouse.database.reading import Location, reading
from warehouse.render.answer import Answer, View
from warehouse.render.records import as_rows, reader
from warehouse.render.table import Column, Table, number, tabulate

if TYPE_CHECKING:
    from warehouse.render.charts.style import Figure

VERDICTS = ("match", "rounding", "erratum", "unexplained")
_TITLE = "The papers' results, recomputed"


@dataclass(frozen=True)
class Printed:
    """A row of the table `reproduction`."""

    paper: str
    location: str
    from_survey_id: str | None
    survey_id: str | None
    dimension: str
    subgroup: str
    method: str
    figure: str
    detail: str | None
    printed: float
    printed_text: str
    computed: float | None
    printed_tolerance: float
    input_tolerance: float
    verdict: str
    reason: str | None
    recomputed_from: str

    @property
    def what(self) -> str:
        years = " to ".join(one[2:6] for one in (self.from_survey_id, self.survey_id) if one)
        who = "" if self.subgroup == "Total" else self.subgroup
        return " ".join(filter(None, (self.figure.replace("_", " "), self.detail, who, years)))

    @property
    def ours(self) -> str:
        """With one decimal more than the paper's."""
        return number(self.computed, f".{len(self.printed_text.partition('.')[2]) + 1}f")


_COLUMNS: list[Column[Printed]] = [
    Column("Where", lambda one: f"{one.paper}, {one.location}"),
    Column("Figure", lambda one: one.what),
    Column("Printed", lambda one: one.printed_text),
    Column("Ours", lambda one: one.ours),
    Column("From", lambda one: one.recomputed_from),
    Column("Verdict", lambda one: one.verdict),
]


def _tables(found: list[Printed], is_short: bool, is_whole: bool = False) -> Iterator[Table]:
    if is_whole:
        yield tabulate("", _COLUMNS, found)
    else:
        differing = [one for one in found if one.verdict in VERDICTS[2:]]
        for reason in dict.fromkeys(one.reason for one in differing):
            yield tabulate(reason or "", _COLUMNS, [o for o in differing if o.reason == reason])
    counts = Counter((one.paper, one.verdict) for one in found)
    papers = sorted({one.paper for one in found})
    cells = [[paper, *(str(counts[paper, verdict]) for verdict in VERDICTS)] for paper in papers]
    yield Table(_TITLE, ["Paper", *map(str.capitalize, VERDICTS)], cells)


def _figure(found: list[Printed]) -> "Figure":
    from warehouse.render.charts import marks
    from warehouse.render.charts.style import Figure, named

    counts = Counter(one.verdict for one in found)
    bars = [
        {"Part": name.capitalize(), "Results": counts[name], "_label": str(counts[name])}
        | {"_start": 0, "_end": counts[name]}
        for name in VERDICTS
    ]
    bars = named(bars, "Part")
    return Figure("Printed results, by verdict", bars, marks.bars(bars, "Results"))


VIEW = View[list[Printed]]("verify", as_rows, reader(Printed), _tables, _figure, False)
# For `verify --all`.
WHOLE_VIEW = VIEW._replace(tables=partial(_tables, is_whole=True))


def verify(*, db: Location = None) -> Answer[list[Printed]]:
    """Every result that the four papers print, beside ours, with a verdict."""
    with reading(db) as database:
        found = database.records(Printed, "from reproduction order by all")
    counts = Counter(one.verdict for one in found)
    match, rounding, errata, unexplained = (counts[verdict] for verdict in VERDICTS)
    starts = Counter(one.recomputed_from for one in found)
    findings = [
        f"Of {len(found)} printed results, {match} match, {rounding} differ by rounding, "
        f"{errata} are errata and {unexplained} are unexplained.",
        f"Only {starts['raw inputs']} are recomputed from raw inputs. "
        f"{starts['derived inputs']} start from inputs that the paper derived, and "
        f"{starts['printed indices']} from its own printed indices, so they check its "
        "arithmetic and not its data.",
    ]
    return Answer(found, VIEW, _TITLE, findings, notes=database.warnings)
