"""What a comparison shows, and its limits."""

from collections.abc import Sequence

from loaders.observations.names import listed
from warehouse.questions.compare.gaps import gap_to_median
from warehouse.questions.compare.query import NEAR_YEARS
from warehouse.questions.compare.result import Compared, Gap, nearest
from warehouse.questions.compare.table import MOST_OTHERS
from warehouse.questions.parts import DETERMINANTS, TYPICAL_ERRORS, Component, explanation
from warehouse.questions.selection import Choice
from warehouse.questions.wording import NEGLIGIBLE, filled_in, grouped, possessive, signed, tfr_text
from warehouse.render.topics import detail, limit

# With more countries than this, the one finding is against their median.
_MOST_SENTENCES = 3


def _against(other: str, gap: Gap) -> str:
    births = gap.total.births
    if abs(births) < NEGLIGIBLE:
        return f"is level with {other}."
    doubt = "" if gap.total.is_clear else ", which is within sampling error"
    return f"is {abs(births):.2f} births {'above' if births > 0 else 'below'} {other}{doubt}."


def _in_brief(gap: Gap) -> str:
    if not gap.total.is_clear:
        return ""
    if main := gap.split.main_cause:
        return f"{main.component.label} does most to make that gap ({signed(main.births)})."
    return "No main cause can be named."


def findings(found: Sequence[Compared]) -> list[str]:
    """One country is explained in full. Of two or three, the short answer names the main cause."""
    first = found[0].peer
    gaps = {possessive(one.peer.country): one.gap for one in found if one.gap}
    if len(gaps) > _MOST_SENTENCES:
        middle = gap_to_median(first, [one.peer for one in found if one.gap])
        gaps = {f"the median of the other {len(gaps)} countries": middle} if middle else {}
    sentences: list[str] = []
    for other, gap in gaps.items():
        subject = f"{possessive(first.country)} {gap.basis} TFR"
        if not sentences:
            subject += f" of {tfr_text(first.figure(f'tfr_{gap.basis}') or 0)}"
        elif gap.basis == "observed":
            subject = "It"
        why = explanation(gap.split, "gap")
        if len(gaps) == 1:
            sentences.append(f"{subject} {_against(other, gap)} {why}")
        else:
            sentences.append(f"{subject} {_against(other, gap)} {_in_brief(gap)}".rstrip())
            sentences.append(detail(f"Against {other}: {why}"))
    return sentences


def _unknown_parts(found: Sequence[Compared]) -> list[str]:
    first = found[0].peer
    gaps = [(one.peer, one.gap) for one in found if one.gap]
    no_gap = f"no gap is decomposed, for lack of a TFR or an index that {first.country} has."
    sentences = grouped((one.peer.country, no_gap) for one in found[1:] if not one.gap)
    known = [{part.component for part in gap.split.determinants} for _, gap in gaps]
    if any(name not in own for own in known for name in DETERMINANTS.values()):
        never = [name for name in DETERMINANTS.values() if all(name not in own for own in known)]
        example = f", such as {listed(never)}," if never else ""
        sentences.append(f"What is not known alike on both sides{example} is unexplained.")
    unlike = [
        peer.country
        for peer, gap in gaps
        if Component.ABORTION in gap.parts and peer.is_abortion_assumed != first.is_abortion_assumed
    ]
    if unlike:
        sentences.append(
            f"Abortion is assumed on one side of the gap to {listed(unlike)}, so its part shows a "
            "difference in the data, not in behaviour."
        )
    return sentences


def caveats(found: Sequence[Compared], chosen: Choice, year: int | None) -> list[str]:
    peers, limits = [one.peer for one in found], []
    if year:
        far = f"more than five years from {year}, so this is no comparison for that year."
        limits += grouped(
            (f"{peer.country} ({peer.survey_label})", far)
            for peer in peers
            if abs(peer.survey_year - year) > NEAR_YEARS
        )
    limits += _unknown_parts(found)
    if len({peer.source for peer in peers}) > 1:
        limits.append("Sources are mixed, and may have obtained their inputs differently.")
    years = [peer.survey_year for peer in peers]
    if max(years) - min(years) > NEAR_YEARS:
        limits.append(f"The surveys date from {min(years)} to {max(years)}.")
    if any(one.gap and one.gap.is_error_typical for one in nearest(found, MOST_OTHERS)):
        limits.append(TYPICAL_ERRORS)
    said: list[str] = list(map(limit, limits))
    said += grouped((peer.country, filled_in(peer.method, chosen.method)) for peer in peers)
    return said + grouped((peer.country, peer.fit_warning) for peer in peers)
