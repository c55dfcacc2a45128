"""Indices and inhibiting effects."""

from loaders.observations.names import listed
from warehouse.answers import choice, request
from warehouse.answers.answer import DETERMINANTS, Answer
from warehouse.answers.choice import IN_SCOPE, RANKING, Scope
from warehouse.answers.combining import completion
from warehouse.answers.regions import comparable, in_tree_order
from warehouse.answers.sentences import filled_in, grouped, most_often
from warehouse.answers.topics import Topic, about
from warehouse.database.reading import Database, Location, Row, reading

_EFFECTS = ", ".join(
    f"max({column}) filter (determinant = '{name}') as {column}_{name}"
    for column in ("births_inhibited", "share_percent")
    for name in (*DETERMINANTS.values(), "sterility")
)


def label(row: Row) -> str:
    survey: str = row["survey_label"]
    return survey if row["dimension"] == "total" else f"{row['subgroup']} {survey}"


def _known(row: Row) -> dict[str, float]:
    """The indices that were measured, by determinant."""
    known = {name: row[index] for index, name in DETERMINANTS.items() if row[index] is not None}
    return {k: v for k, v in known.items() if k != "abortion" or not row["is_abortion_assumed"]}


def _leader(row: Row) -> str:
    """The lowest index inhibits the most births."""
    known = _known(row)
    return min(known, key=lambda name: known[name])


def _among_subgroups(peers: list[Row]) -> str:
    start = f"In {peers[0]['survey_label']}"
    if all(row["tfr_predicted"] for row in peers):
        leaders = [None if row["is_poor_fit"] else _leader(row) for row in peers]
        finding, name, told = f"{start} {most_often(leaders)} ", "tfr_predicted", "predicted"
    else:
        leaders = [_leader(row) for row in peers if len(_known(row)) > 1]
        finding, name, told = "", "tfr_observed", "observed"
        if leaders:
            finding = f"{start}, of the indices that are known, {most_often(leaders)} "
    if len(known := [row for row in peers if row[name]]) > 1:
        ends = (pick(known, key=lambda row: row[name]) for pick in (min, max))
        low, high = (f"{row[name]:.2f} ({row['subgroup']})" for row in ends)
        finding += f"{'The' if finding else f'{start} the'} {told} TFR ran from {low} to {high}."
    return finding.strip()


def _of_one(row: Row) -> str:
    start = f"In {row['survey_label']}"
    start += "" if row["dimension"] == "total" else f", for {row['subgroup']},"
    known, predicted, observed = _known(row), row["tfr_predicted"], row["tfr_observed"]
    if not known:
        return ""
    leader = _leader(row)
    lowered = f"lowered fertility by {100 * (1 - known[leader]):.0f}%"
    if len(known) == 1:
        return f"{start} {leader} {lowered}. No other index is known."
    if row["births_inhibited_marriage"] is None:
        start = f"{start.rstrip(',')}, of the indices that are known,"
        return f"{start} {leader} mattered most: it {lowered}."
    fit = f"the model predicts a TFR of {predicted:.2f}"
    fit += f", against {observed:.2f} observed" if observed else ""
    if row["is_poor_fit"]:
        lowest = f" Of what was measured, {leader} has the lowest index ({known[leader]:.3f})."
        return f"{start} {fit}. That is a poor fit, so the shares are rough at best." + (
            lowest if predicted > observed else ""
        )
    return (
        f"{start} {leader} mattered most: it inhibited {row[f'births_inhibited_{leader}']:.2f} "
        f"births per woman, {row[f'share_percent_{leader}']:.0f}% of all those inhibited. "
        f"T{fit[1:]}."
    )


def latest(rows: list[Row]) -> list[Row]:
    """The rows of the last survey that can be set beside each other."""
    last = max(rows, key=lambda row: (row["survey_year"], row["survey_id"].endswith("DHS")))
    return comparable([row for row in rows if row["survey_id"] == last["survey_id"]])


def _how_obtained(database: Database, rows: list[Row]) -> list[str]:
    """What a reader must know of the inputs, from their codes, and the sources' own notes."""
    calculations = database.rows(
        """select * from intermediate.int_indices join intermediate.int_labels using (population_id)
        semi join (select unnest($ids) as population_id, unnest($methods) as method)
            using (population_id, method)
        where purpose = 'survey' and population_id between $first and $last
        order by population_id""",
        ids=(ids := [row["population_id"] for row in rows]),
        methods=[row["method"] for row in rows],
        first=min(ids),
        last=max(ids),
    )
    caveats: list[str] = []
    assumed = [row for row in calculations if row["is_abortion_assumed"]]
    for ages in dict.fromkeys(row["abortion_ages_lacking"] for row in assumed):
        names = [label(row) for row in assumed if row["abortion_ages_lacking"] == ages]
        where = "" if len(names) == len(rows) else f" for {listed(names)}"
        cause = f"no abortion rate at {ages}" if ages else "no abortion rate"
        caveats.append(
            about(Topic.ASSUMPTION, f"Ca is assumed to be 1{where}, since there is {cause}.")
        )
    for name in DETERMINANTS:
        caveats += grouped(
            (label(row), f"Note on {name.capitalize()}: {row[f'{name}_note'].rstrip('.')}.")
            for row in calculations
            if row[f"{name}_note"]
        )
    if any(row["ci_route"] == "amenorrhea" for row in calculations):
        caveats.append("Ci is from amenorrhea alone, so it is too high where abstinence is longer.")
    short = (row for row in calculations if row["cm_recipe"] == "schedules_to_44")
    return caveats + grouped((label(row), "Cm is from ages 15-44.") for row in short)


def _caveats(database: Database, rows: list[Row], left_out: list[Row], method: str) -> list[str]:
    caveats = grouped((label(row), row["warning"]) for row in rows)
    if len(warnings := {row["warning"] for row in rows}) == 1:  # No need to name them all.
        caveats = list(filter(None, warnings))
    caveats += grouped((label(row), row["fit_warning"]) for row in rows)
    caveats += grouped((label(row), filled_in(row["method"], method)) for row in rows)

    def why_left_out(row: Row) -> str:
        why = f"left out, for want of the inputs of method {method}."
        return f"{why} `--method {row['method']}` has what is known." if row["is_reported"] else why

    caveats += grouped((label(row), why_left_out(row)) for row in left_out)
    caveats += _how_obtained(database, rows)
    small = "Some inputs rest on fewer than 50 cases."
    return caveats + grouped((label(row), small) for row in rows if row["has_small_sample"])


def indices(database: Database, scope: Scope, chosen: Row, is_filled: bool = False) -> Answer:
    """With `is_filled`, a subgroup that lacks the method's duration is shown under the default."""
    source, method = chosen["source"], chosen["method"]
    known = database.rows(
        f"""select population_id, method, dimension, subgroup, survey_id, survey_label, is_reported
        from {RANKING} where source = $source and (method = $method or is_default) and {IN_SCOPE}
            and (is_reported or tfr_observed is not null or dimension != 'total')
        qualify row_number() over (partition by population_id order by method != $method) = 1
        order by population_id""",
        source=source,
        method=method,
        **scope.parameters,
    )
    surveys = {row["survey_id"] for row in known if row["method"] == method and row["is_reported"]}
    shown = {
        row["population_id"]: row["method"]
        for row in known
        if row["is_reported"]
        and (row["method"] == method or (is_filled and row["survey_id"] in surveys))
    }
    within = "population_id between $first and $last and list_contains($methods, method)"
    rows = database.rows(
        f"""select * from (from indices where {within})
        join (select population_id, method, {_EFFECTS} from effects where {within} group by all)
            using (population_id, method)
        join (select population_id, parent_subgroup, level from populations) using (population_id)
        order by population_id""",
        first=min(shown),
        last=max(shown),
        methods=sorted(set(shown.values())),
    )
    rows = in_tree_order([row for row in rows if shown.get(row["population_id"]) == row["method"]])
    peers = latest(rows)
    finding = _among_subgroups(peers) if len(peers) > 1 else _of_one(peers[0])
    left_out = [row for row in known if row["population_id"] not in shown]
    caveats = _caveats(database, rows, left_out, method)
    caveats += completion(database, [row["population_id"] for row in peers], method)
    caveats += request.citations(database, shown)
    title = request.heading(scope.country, scope.dimension, chosen)
    return Answer(rows, title, [finding] if finding else [], caveats, question="show")


def show(
    country: str,
    *,
    by: str | None = None,
    survey: str | int | None = None,
    source: str | None = None,
    method: str | None = None,
    db: Location = None,
) -> Answer:
    """A country's indices and inhibiting effects, with one row per population."""
    with reading(db) as database:
        found = request.stored_country(database, country)
        dimension = request.find_dimension(database, found, by)
        scope = Scope(found, dimension, None, request.find_surveys(database, found, survey))
        what = f"indices for {found['country']}" + (f" by {dimension}" if by else "")
        what += f" in {survey}" if survey else ""
        fits = choice.fitting(database, choice.ranked(database, scope), source, method, what)
        answer = indices(database, scope, fits[0], is_filled=not method)
        answer.notes = choice.notes(database, fits[0], fits)
        return answer
