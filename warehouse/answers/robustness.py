"""How far other sources and methods bear a decomposition out."""

from collections import defaultdict
from collections.abc import Mapping

from loaders.observations.names import listed
from warehouse.answers.answer import CAUSES
from warehouse.answers.sentences import NEGLIGIBLE, main_cause
from warehouse.database.reading import Database, Row

_PAIR = ("country_iso3", "dimension", "subgroup", "from_year", "to_year")
_IS_PAIR = " and ".join(f"{name} = ${name}" for name in _PAIR)


def estimates(database: Database, pair: Row) -> list[Row]:
    """The rows of `decomposition` that `robustness` sums up for one pair of years."""
    return database.rows(
        f"""select source, method, series_id, component, change_births, is_partial
        from decomposition where {_IS_PAIR} and basis = 'observed' and not has_method_break
            and change_births is not null
        order by component_order, source, method""",
        **{name: pair[name] for name in _PAIR},
    )


def disputes(
    database: Database, pair: Row, parts: Mapping[str, float], main: str | None
) -> list[str]:
    """Say where the estimates disagree: on the sign of a part, or on which is the largest."""
    found: dict[tuple[str, str], dict[str, float]] = defaultdict(dict)
    for row in estimates(database, pair):
        found[row["source"], row["method"]][row["component"]] = row["change_births"]
    told = []
    for name in parts:
        births = [one[name] for one in found.values() if name in one]
        if births and min(births) <= -NEGLIGIBLE and max(births) >= NEGLIGIBLE:
            told.append(
                f"Sources and methods disagree on the sign of {name}: {len(births)} estimates run "
                f"from {min(births):+.2f} to {max(births):+.2f}."
            )
    rivals = [
        f"{leader} under {source} ({method})"
        for (source, method), one in found.items()
        if main in one
        and (leader := main_cause({n: one[n] for n in CAUSES if n in one}, one["total"]))
        not in (main, None)
    ]
    if rivals:
        told.append(f"Estimates disagree on which is largest: it is {listed(rivals, 3)}.")
    return told
