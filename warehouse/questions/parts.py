"""The parts of a change or a gap in the TFR, and what may be said of them."""

from collections.abc import Iterable, Sequence
from enum import StrEnum
from math import hypot
from typing import NamedTuple

from loaders.observations.names import listed
from warehouse.questions.wording import NEGLIGIBLE, capitalised, is_or_are, signed
from warehouse.render.table import INTERVAL_WIDTH, marked


class Component(StrEnum):
    """In the order of the table `components`."""

    MARRIAGE = "marriage"
    CONTRACEPTION = "contraception"
    ABORTION = "abortion"
    INFECUNDABILITY = "infecundability"
    STERILITY = "sterility"
    UNEXPLAINED = "unexplained"
    INTERACTION = "interaction"
    TOTAL = "total"
    NOT_SPLIT = "not_split"

    @property
    def label(self) -> str:
        return self.replace("_", " ").capitalize()

    @property
    def short_label(self) -> str:
        short = {"contraception": "Contrac.", "infecundability": "Infecund."}
        return short.get(self, self.label)


class Evidence(StrEnum):
    MEASURED = "measured"
    LINKED = "linked"
    ESTIMATE = "estimate"
    ASSUMED = "assumed"


# Each index, and the determinant that it measures.
DETERMINANTS = {
    "cm": Component.MARRIAGE,
    "cc": Component.CONTRACEPTION,
    "ca": Component.ABORTION,
    "ci": Component.INFECUNDABILITY,
}
CAUSES = (*DETERMINANTS.values(), Component.STERILITY)
TYPICAL_ERRORS = "The 95% intervals are approximate, and rest on typical errors of a survey."


class Years(NamedTuple):
    first: int
    last: int
    first_label: str
    last_label: str

    def __str__(self) -> str:
        return f"{self.first_label} to {self.last_label}"


class Part(NamedTuple):
    """One component's share of a change or a gap."""

    component: Component
    births: float
    standard_error: float | None = None
    evidence: Evidence = Evidence.MEASURED
    # Of a sum of steps: the years that it is known for, and whether other parts have more.
    known_years: Years | None = None
    is_part_of_span: bool = False
    is_interpolated: bool = False

    @property
    def is_determinant(self) -> bool:
        return self.component in CAUSES and self.evidence is not Evidence.ASSUMED

    @property
    def is_clear(self) -> bool:
        """Whether it can be told from zero."""
        return abs(self.births) >= max(NEGLIGIBLE, INTERVAL_WIDTH * (self.standard_error or 0))

    @property
    def figure(self) -> str:
        return marked(signed(self.births), self.evidence)


class Split(NamedTuple):
    """A whole, the determinants' parts of it, and the rest."""

    whole: Part
    determinants: Sequence[Part]
    unexplained: Part | None

    @property
    def ranked(self) -> list[Part]:
        """Only parts of the same years are ranked. Those that did most for the whole come first."""
        alike = (part for part in self.determinants if not part.is_part_of_span)
        return sorted(alike, key=lambda part: -part.births * self.whole.births)

    @property
    def main_cause(self) -> Part | None:
        """It must differ from zero and outweigh the unexplained part, as the whole must."""
        rest = abs(self.unexplained.births) if self.unexplained else 0
        if not self.ranked or not self.whole.is_clear or rest > abs(self.whole.births):
            return None
        first = self.ranked[0]
        is_towards = first.births * self.whole.births > 0
        return first if is_towards and first.is_clear and abs(first.births) > rest else None

    @property
    def gives_more(self) -> bool:
        """Whether the indices give more than the whole, so that no part is a share of it."""
        whole, given = self.whole.births, sum(part.births for part in self.determinants)
        is_opposed = bool(self.unexplained and self.unexplained.births * whole < 0)
        return is_opposed and abs(whole) >= NEGLIGIBLE and abs(given) >= abs(whole) + NEGLIGIBLE


def _figures(parts: Iterable[Part]) -> str:
    by_size = sorted(parts, key=lambda part: -abs(part.births))
    return listed(f"{part.component} {signed(part.births)}" for part in by_size)


def _is_close(first: Part, second: Part) -> bool:
    """Whether chance could have put two parts that work the same way in this order."""
    if not first.standard_error or not second.standard_error or first.births * second.births <= 0:
        return False
    error = hypot(first.standard_error, second.standard_error)
    return abs(first.births - second.births) < INTERVAL_WIDTH * error


def _main_sentence(split: Split, main: Part) -> str:
    name, figure = capitalised(main.component), signed(main.births)
    has_shorter = len(split.ranked) < len(split.determinants)
    if len(split.ranked) == 1:
        which = "known for all those years" if has_shorter else "that is known"
        verb = "gives" if abs(main.births) > abs(split.whole.births) else "accounts for"
        return f"{name}, the only determinant {which}, {verb} {figure}."
    against = split.ranked[-1]
    is_outweighed = abs(against.births) > abs(main.births)
    did = "did most to bring that about" if is_outweighed else "mattered most"
    if has_shorter:
        name = f"Of those known for all those years, {main.component}"
    sentence = f"{name} {did} ({figure})"
    if against.is_clear and against.births * split.whole.births < 0:
        sentence += f", and {against.component} worked the other way ({signed(against.births)})"
    second = split.ranked[1]
    if _is_close(main, second):
        sentence += f". The lead over {second.component} is within sampling error"
    return f"{sentence}."


def _without_main_cause(split: Split, what: str) -> str:
    parts = split.ranked
    if not any(abs(part.births) >= NEGLIGIBLE for part in parts):
        return "No index that is known for all of it made a difference."
    if not any(part.is_clear for part in split.determinants):
        return f"No part can be told from zero: {_figures(parts)}."
    rest = abs(split.unexplained.births) if split.unexplained else 0
    is_unexplained = split.whole.is_clear and rest >= parts[0].births * _sign(split.whole.births)
    if is_unexplained and not split.gives_more:
        return f"The indices do not explain this {what}. They give {_figures(parts)}."
    return f"No main cause can be named. The indices give {_figures(parts)}."


def _sign(births: float) -> int:
    return 1 if births > 0 else -1


def _shorter_parts(split: Split) -> list[str]:
    shorter = [part for part in split.determinants if part.is_part_of_span]
    sentences = []
    for years in dict.fromkeys(part.known_years for part in shorter):
        same = [f"{p.component} ({signed(p.births)})" for p in shorter if p.known_years == years]
        sentences.append(f"{capitalised(listed(same))} {is_or_are(same)} known only from {years}.")
    return sentences


def _unclear_parts(split: Split) -> list[str]:
    unclear = [p.component for p in split.determinants if p.standard_error and not p.is_clear]
    if not unclear or (split.ranked and not any(part.is_clear for part in split.determinants)):
        return []
    return [f"{capitalised(listed(unclear))} cannot be told from zero."]


def _rest(split: Split, what: str) -> list[str]:
    if split.unexplained is None:
        return []
    rest = signed(split.unexplained.births)
    if not split.gives_more:
        return [f"The indices leave {rest} unexplained."]
    more = "more than happened" if what == "change" else f"more than the whole {what}"
    return [f"The indices give {more}, which leaves {rest} unexplained."]


def explanation(split: Split, what: str) -> str:
    """What brought a 'change' or a 'gap' about, what opposed it, and what the indices leave."""
    if not split.determinants:
        return "No index is known that could explain it."
    sentences = []
    if main := split.main_cause:
        sentences.append(_main_sentence(split, main))
    elif split.ranked:
        sentences.append(_without_main_cause(split, what))
    return " ".join(
        [*sentences, *_shorter_parts(split), *_unclear_parts(split), *_rest(split, what)]
    )


def not_known(lacking: Sequence[Component], is_dhs: bool) -> str:
    """Every DHS measures all but abortion, so there the others are only not loaded."""
    unloaded = [name for name in lacking if is_dhs and name is not Component.ABORTION]
    unmeasured = [name for name in lacking if name not in unloaded]
    clauses = []
    if unloaded:
        clauses.append(f"{listed(unloaded)} {is_or_are(unloaded)} not loaded")
    if unmeasured:
        clauses.append(
            f"{listed(unmeasured)} {'was' if len(unmeasured) == 1 else 'were'} not measured"
        )
    return capitalised(", and ".join(clauses))
