"""Say what a write did, in a few lines."""

from collections.abc import Iterator

from loaders.observations.names import listed, shell_word
from warehouse.render.topics import advice
from warehouse.writes.outcome import Changed, Outcome, Unused

_MOST_REASONS = 4
# Why a figure is not in use, by the rule of precedence that it lost on.
_REASONS = {
    "preference": "you prefer another source",
    "contradiction": "the survey's other figures disagree",
    "evidence": "another source has better evidence, or the whole schedule",
    "completeness": "another source is more complete",
    "publisher": "the publisher's or a bundled figure comes first",
    "country_coverage": "another source has more of the country's surveys",
    "coverage": "another source has more surveys",
    "name": "another source is as good, and its name sorts first",
    "other_estimates": "the series takes these estimates from another source",
    "other_input": "the index has a better input",
    "other_subgroups": "the record has another set of subgroups, which these may overlap",
}


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def _change(changed: Changed) -> str:
    figure, old_value, old_source, new_value, new_source = changed
    if new_value is None:
        return f"  {figure}: {old_value:g} ({old_source}) was removed"
    if old_source == new_source:
        return f"  {figure}: {old_value:g} to {new_value:g} ({new_source})"
    return f"  {figure}: {old_value:g} ({old_source}) to {new_value:g} ({new_source})"


def _record(outcome: Outcome) -> Iterator[str]:
    if outcome.added is None:
        return
    counts = {"added": outcome.added, "changed": outcome.changed, "removed": outcome.removed}
    told = ", ".join(f"{count:,} {kind}" for kind, count in counts.items() if count)
    if told:
        yield f"Figures of the merged record{', if stored' if outcome.is_dry_run else ''}: {told}."
    else:
        yield f"The merged record {'would be' if outcome.is_dry_run else 'is'} unchanged."
    yield from map(_change, outcome.examples)
    if rest := outcome.changed + outcome.removed - len(outcome.examples):
        where = f": `warehouse history {outcome.write_id}`" if outcome.write_id else "."
        yield f"  And {rest:,} more{where}"


def _unused(unused: Unused) -> str:
    kept = ""
    if unused.used_value is not None:
        kept = f", where the record keeps {unused.used_value:g} ({unused.used_source})"
    return (
        f"  {unused.figures:,} of {unused.source}, since {_REASONS[unused.lost_on]}. "
        f"{'It is' if unused.figures == 1 else 'One is'} {unused.example} {unused.value:g}{kept}."
    )


def _not_in_use(outcome: Outcome) -> Iterator[str]:
    if not outcome.unused:
        return
    figures = sum(unused.figures for unused in outcome.unused)
    verb = "is not" if figures == 1 else "are not"
    if outcome.is_dry_run:
        verb = "would not be"
    yield f"{counted(figures, 'new figure')} {verb} in use:"
    yield from map(_unused, outcome.unused[:_MOST_REASONS])
    if rest := sum(unused.figures for unused in outcome.unused[_MOST_REASONS:]):
        yield f"  {rest:,} more, for other reasons."
    sound_first = sorted(outcome.unused, key=lambda unused: unused.lost_on == "contradiction")
    losers = [unused.source for unused in sound_first if unused.lost_on != "other_subgroups"]
    if losers:
        lead = "To use them, load with --prefer, or run"
        yield advice(lead, f"warehouse prefer {shell_word(losers[0])}")
    else:
        source = shell_word(outcome.unused[0].source)
        yield advice("To see them", f"warehouse show COUNTRY --by DIMENSION --source {source}")


def findings(outcome: Outcome) -> list[str]:
    said = []
    if outcome.moves:
        moves = listed((f"{old} to {new}" for old, new in outcome.moves), 4)
        said.append(f"With what is now known of the surveys, figures go from {moves}.")
    if outcome.replaced:
        said += ["In their own source, it would replace:", *map(_change, outcome.replaced)]
    said += [*_record(outcome), *_not_in_use(outcome)]
    if outcome.write_id and not outcome.is_dry_run:
        said.append(f"This is write {outcome.write_id}. `warehouse undo` takes it back.")
    return said
