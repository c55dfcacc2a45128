"""One population's indices and TFR, before and after some settings."""

from dataclasses import dataclass

from warehouse.questions.parts import DETERMINANTS
from warehouse.questions.scope import Population


@dataclass(frozen=True)
class Simulation(Population):
    """A row of the table `scenarios`."""

    settings: str
    method: str
    cm_before: float | None
    cc_before: float | None
    ca_before: float | None
    ci_before: float | None
    tfr_predicted_before: float | None
    tfr_observed: float | None
    cm: float | None
    cc: float | None
    ca: float | None
    ci: float | None
    tfr_predicted: float | None
    tfr_scaled: float | None
    warning: str | None
    # The values that the settings take the place of.
    replaces: str = ""
    replacement_tfr: float = 0

    @property
    def change(self) -> str:
        return self.settings or "no change"

    @property
    def indices(self) -> dict[str, tuple[float | None, float | None]]:
        """Before and after."""
        return {i: (getattr(self, f"{i}_before"), getattr(self, i)) for i in DETERMINANTS}

    @property
    def outcome(self) -> tuple[object, ...]:
        return self.indices, self.tfr_predicted, self.tfr_scaled, self.warning
