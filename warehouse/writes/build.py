"""Build the tables, and what every write of figures gives back."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from warehouse.database.progress import Progress, silent
from warehouse.database.reading import Location
from warehouse.database.writing import writing
from warehouse.render.answer import Listing, listing
from warehouse.writes.outcome import Outcome
from warehouse.writes.outcome_words import findings
from warehouse.writes.recording import store_bundled, watch_record

if TYPE_CHECKING:
    from loaders.store.writer import Stored


def summary(stored: Sequence["Stored"], outcome: Outcome, warnings: Iterable[str] = ()) -> Listing:
    rows = [vars(one) | {"skipped": dict(one.skipped)} for one in stored]
    of_files = [warning for row in rows for warning in row.pop("warnings")]
    notes = list(dict.fromkeys([*of_files, *outcome.warnings, *warnings]))
    return listing(rows, findings=findings(outcome), notes=notes)


def build(*, db: Location = None, progress: Progress = silent) -> Listing:
    """Create or migrate the database, load the bundled figures, and build and test the tables."""
    outcome = Outcome()
    with writing(db, progress, with_dbt=True) as change:
        progress("Loading the bundled figures", 0, 0)
        stored = store_bundled(change)
        watch_record(change, outcome, None)
    return summary(stored, outcome)
