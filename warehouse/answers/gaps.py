"""The exact decomposition of a gap in TFR, from indices that are taken as they are."""

from math import prod
from statistics import median

from warehouse.answers.answer import CAUSES, DETERMINANTS
from warehouse.database.reading import Row
from warehouse.formulas.das_gupta import factor_parts

PARTS = (*CAUSES, "unexplained")
_FACTORS = dict(zip((*DETERMINANTS, "cp_in_product"), CAUSES, strict=True))
GAP_COLUMNS = (
    *("gap_basis", "gap_births", *(f"gap_{part}" for part in PARTS)),
    *("is_partial", "estimated_parts"),
)


def gap(first: Row, other: Row) -> Row:
    """The first country's TFR less the other's, over the indices that both have.

    It is of the observed TFR if both have one, else of the predicted.
    """
    found: Row = dict.fromkeys(GAP_COLUMNS)
    both = first, other
    is_partial = not all(row["tfr_predicted"] for row in both)
    shared = [name for name in _FACTORS if all(row[name] for row in both)]
    if (
        is_partial
        and "ca" in shared
        and first["is_abortion_assumed"] != other["is_abortion_assumed"]
    ):
        shared.remove("ca")
    basis = "observed" if all(row["tfr_observed"] for row in both) else "predicted"
    if first is other or (
        is_partial and (basis == "predicted" or {"cm", "cc", "ci"}.isdisjoint(shared))
    ):
        return found

    def factors(row: Row) -> list[float]:
        """The indices, then whatever makes their product the TFR."""
        indices = [row[name] for name in shared]
        return [*indices, row[f"tfr_{basis}"] / prod(indices)]

    *parts, unexplained = factor_parts(factors(other), factors(first))
    return found | {
        "gap_basis": basis,
        "gap_births": first[f"tfr_{basis}"] - other[f"tfr_{basis}"],
        **{f"gap_{_FACTORS[name]}": part for name, part in zip(shared, parts, strict=True)},
        "gap_unexplained": unexplained if basis == "observed" else None,
        "is_partial": is_partial,
    }


def median_country(rows: list[Row]) -> Row:
    """A country with the median of each figure that most of them have."""
    assumed = [row["is_abortion_assumed"] for row in rows]
    found: Row = {"is_abortion_assumed": 2 * sum(assumed) > len(rows)}
    for name in (*_FACTORS, "tfr_observed", "tfr_predicted"):
        values = [row[name] for row in rows if row[name]]
        found[name] = median(values) if 2 * len(values) > len(rows) else None
    return found
