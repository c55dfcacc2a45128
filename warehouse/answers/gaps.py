"""The exact decomposition of the gap in TFR between two countries."""

from math import prod
from statistics import median

from warehouse.answers.answer import DETERMINANTS
from warehouse.database.reading import Row

PARTS = (*DETERMINANTS.values(), "sterility", "unexplained")
_FACTORS = (*DETERMINANTS, "cp_in_product")


def _factors(row: Row, basis: str) -> list[float]:
    """The indices, then whatever total fecundity makes their product the TFR."""
    indices = [row[name] for name in _FACTORS]
    return [*indices, row[f"tfr_{basis}"] / prod(indices)]


def gap(first: Row, other: Row) -> Row:
    """The first country's TFR less the other's: observed if both have one, else predicted."""
    from warehouse.formulas.exact import exact_parts

    names = ["gap_basis", "gap_births", *(f"gap_{part}" for part in PARTS)]
    if first is other or None in (first["tfr_predicted"], other["tfr_predicted"]):
        return dict.fromkeys(names)
    basis = "observed" if first["tfr_observed"] and other["tfr_observed"] else "predicted"
    parts = exact_parts(_factors(other, basis), _factors(first, basis)).tolist()
    if basis == "predicted":
        parts[-1] = None
    return dict(
        zip(names, [basis, first[f"tfr_{basis}"] - other[f"tfr_{basis}"], *parts], strict=True)
    )


def median_country(rows: list[Row]) -> Row:
    """A country with the median of each index, and the median TFR."""
    return {
        name: median(values) if (values := [r[name] for r in rows if r[name]]) else None
        for name in (*_FACTORS, "tfr_observed", "tfr_predicted")
    }
