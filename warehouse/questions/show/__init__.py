"""What holds fertility down: the indices, and the births that each inhibits."""

from loaders.observations.names import shell_word
from warehouse.database.reading import Database, Location, reading
from warehouse.questions.citations import citations
from warehouse.questions.completion import completion
from warehouse.questions.scope import Scope, find_scope
from warehouse.questions.selection import Choice, choice_notes, newer_survey, select, with_indices
from warehouse.questions.show import query, table, words
from warehouse.questions.show.result import Indices, latest
from warehouse.render.answer import Answer, View, chart_in
from warehouse.render.records import as_rows, reader
from warehouse.render.topics import Topic, advice

VIEW = View[list[Indices]]("show", as_rows, reader(Indices), table.tables, chart_in(__name__))


def indices(
    database: Database, scope: Scope, chosen: Choice, is_filled: bool = False
) -> Answer[list[Indices]]:
    rows, left_out = query.read_indices(database, scope, chosen, is_filled)
    peers = latest(rows)
    caveats = words.unknown(rows if scope.dimension == "total" else peers, chosen.is_merged)
    caveats += newer_survey(database, scope, chosen, peers[0].survey_year)
    if chosen.is_merged and scope.dimension != "total":
        caveats += words.other_routes(query.unlike_the_nation(database, peers))
    caveats += words.caveats(rows, query.read_inputs(database, rows), left_out, chosen.method)
    caveats += completion(database, [row.population_id for row in peers], chosen)
    caveats += citations(database, (row.population_id for row in rows))
    title = scope.heading(chosen.source, chosen.method)
    return Answer(rows, VIEW, title, words.findings(rows), caveats, method=chosen.method)


def _fuller(scope: Scope, candidates: list[Choice]) -> list[str]:
    """Point to a source outside the merged record, such as a paper, that has more indices."""
    chosen, fullest = candidates[0], max(candidates, key=lambda one: one.indices_known)
    if not chosen.is_merged or fullest.indices_known <= chosen.indices_known:
        return []
    command = ["warehouse", "show", scope.country.iso3, "--source", fullest.source]
    if scope.dimension != "total":
        command += ["--by", scope.dimension]
    lead = f"Source {fullest.source} has more indices, to {fullest.last_label}"
    return [advice(lead, " ".join(map(shell_word, command)), Topic.LIMIT)]


def show(
    country: str,
    *,
    by: str | None = None,
    survey: str | int | None = None,
    source: str | None = None,
    method: str | None = None,
    db: Location = None,
) -> Answer[list[Indices]]:
    """A country's indices and inhibiting effects, with one row per population."""
    with reading(db) as database:
        scope = find_scope(database, country, by, survey=survey)
        what = f"indices for {scope.country.name}"
        if by:
            what += f" by {scope.dimension}"
        if survey:
            what += f" in {survey}"
        selection, known = select(database, source, method), with_indices(database, scope)
        candidates = selection.fitting(known, what)
        answer = indices(database, scope, candidates[0], is_filled=not method)
        answer.caveats += _fuller(scope, known if selection.is_default else candidates)
        answer.notes = choice_notes(database, candidates[0], candidates)
        return answer
