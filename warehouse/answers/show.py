"""Indices and inhibiting effects."""

from loaders.observations.names import listed, shell_word
from warehouse.answers import choice, request
from warehouse.answers.answer import DETERMINANTS, Answer
from warehouse.answers.choice import RANKING, Choice
from warehouse.answers.combining import completion
from warehouse.answers.regions import in_tree_order
from warehouse.answers.request import IN_SCOPE, Scope
from warehouse.answers.sentences import (
    filled_in,
    grouped,
    most_often,
    not_measured,
    tfr_text,
    whole_percent,
)
from warehouse.answers.topics import Topic, advice, limit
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
    sentences = []
    name, basis = "tfr_observed", "the TFR"
    if sum(bool(row[name]) for row in peers) < 2:
        name, basis = "tfr_predicted", "the predicted TFR"
    if len(known := [row for row in peers if row[name]]) > 1:
        ends = (pick(known, key=lambda row: row[name]) for pick in (min, max))
        low, high = (f"{tfr_text(row[name])} ({row['subgroup']})" for row in ends)
        sentences.append(f"{basis} ran from {low} to {high}.")
    if len(users := [row for row in peers if row["cpr_percent"] is not None]) > 1:
        ends = (pick(users, key=lambda row: row["cpr_percent"]) for pick in (min, max))
        low, high = (f"{whole_percent(row['cpr_percent'])}% ({row['subgroup']})" for row in ends)
        sentences.append(f"contraceptive use ran from {low} to {high}.")
    if all(row["tfr_predicted"] for row in peers):
        sentences.append(most_often([None if r["is_poor_fit"] else _leader(r) for r in peers]))
    elif leaders := [_leader(row) for row in peers if len(_known(row)) > 1]:
        sentences.append(f"of the indices that are known, {most_often(leaders)}")
    if not sentences:
        return ""
    first, *rest = sentences
    return " ".join(
        [f"In {peers[0]['survey_label']} {first}", *(s[0].upper() + s[1:] for s in rest)]
    )


def _of_one(row: Row) -> str:
    start = f"In {row['survey_label']}"
    if row["dimension"] != "total":
        start += f", for {row['subgroup']},"
    known, predicted, observed = _known(row), row["tfr_predicted"], row["tfr_observed"]
    if not known:
        return ""
    leader = _leader(row)
    lowered = f"lowered fertility by {100 * (1 - known[leader]):.0f}%"
    level = f" The TFR was {tfr_text(observed)} births per woman." if observed else ""
    if len(known) == 1:
        return f"{start} {leader} {lowered}. No other index is known.{level}"
    if row["births_inhibited_marriage"] is None:
        start = f"{start.rstrip(',')}, of the indices that are known,"
        return f"{start} {leader} mattered most: it {lowered}.{level}"
    fit = f"model predicts a TFR of {predicted:.2f}"
    if observed:
        fit += f", against {tfr_text(observed)} observed"
    if not row["is_poor_fit"]:
        return (
            f"{start} {leader} mattered most: it inhibited {row[f'births_inhibited_{leader}']:.2f} "
            f"births per woman, {row[f'share_percent_{leader}']:.0f}% of all those inhibited. "
            f"The {fit}."
        )
    sentence = f"{start} the {fit}. That is a poor fit, so the shares are rough at best."
    if predicted > observed:
        sentence += f" Of what was measured, {leader} has the lowest index ({known[leader]:.3f})."
    return sentence


def latest(rows: list[Row]) -> list[Row]:
    """The rows of the last survey that can be set beside each other."""
    last = max(rows, key=lambda row: (row["survey_year"], row["is_in_series"]))
    survey = [row for row in rows if row["survey_id"] == last["survey_id"]]
    return [row for row in survey if row["is_disjoint"]] or survey


def _unknown(rows: list[Row]) -> list[str]:
    """Name what was not measured, and what that does to the prediction."""
    lacking = [name for name in DETERMINANTS.values() if all(name not in _known(r) for r in rows)]
    has_prediction = any(row["tfr_predicted"] for row in rows)
    if lacking == ["abortion"] and has_prediction:
        return [limit("Abortion was not measured, so the prediction assumes none.")]
    if lacking:
        return [limit(f"{not_measured(lacking)}.")]
    assumed = [row for row in rows if row["is_abortion_assumed"] and row["tfr_predicted"]]
    if not assumed:
        return []
    first_known = next(row for row in rows if not row["is_abortion_assumed"])
    if all(row["survey_year"] < first_known["survey_year"] for row in assumed):
        since = first_known["survey_label"]
        return [limit(f"Abortion is known only from {since} on, so the prediction drops there.")]
    names = listed(map(label, assumed), 4)
    return [limit(f"Abortion was not measured for {names}, so that prediction assumes none.")]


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
        caveats.append(f"Ca is assumed to be 1{where}, since there is {cause}.")
    for name in DETERMINANTS:
        caveats += grouped(
            (label(row), f"Note on {name.capitalize()}: {row[f'{name}_note'].rstrip('.')}.")
            for row in calculations
            if row[f"{name}_note"]
        )
    if any(row["ci_route"] == "amenorrhea" for row in calculations):
        warning = "Ci is from amenorrhea alone, so it is too high where abstinence is longer."
        caveats.append(limit(warning))
    short = (row for row in calculations if row["cm_recipe"] == "schedules_to_44")
    return caveats + grouped((label(row), "Cm is from ages 15-44.") for row in short)


def _unlike_the_nation(database: Database, rows: list[Row]) -> list[str]:
    """Routes give different levels, and a subgroup may lack the nation's."""
    differences = ", ".join(
        f"bool_or(part.{index}_route != nation.{index}_route) as {name}"
        for index, name in DETERMINANTS.items()
    )
    [differs] = database.rows(
        f"""select {differences} from intermediate.int_indicators as part
        join intermediate.int_indicators as nation using (survey_id)
        where list_contains($ids, part.population_id) and nation.dimension = 'total'""",
        ids=[row["population_id"] for row in rows],
    )
    if names := listed(name for name in differs if differs[name]):
        return [limit(f"The nation has other kinds of input for {names}, and so other levels.")]
    return []


def _caveats(database: Database, rows: list[Row], left_out: list[Row], method: str) -> list[str]:
    caveats = grouped((label(row), row["warning"]) for row in rows)
    if len(warnings := {row["warning"] for row in rows}) == 1:  # No need to name them all.
        caveats = list(filter(None, warnings))
    peers = latest(rows)
    poor_fits = grouped((label(row), row["fit_warning"]) for row in rows)
    caveats += map(limit, poor_fits) if any(row["is_poor_fit"] for row in peers) else poor_fits
    caveats += grouped((label(row), filled_in(row["method"], method)) for row in rows)

    def why_left_out(row: Row) -> str:
        why = f"left out, for want of the inputs of method {method}."
        return f"{why} `--method {row['method']}` has what is known." if row["is_reported"] else why

    caveats += grouped((label(row), why_left_out(row)) for row in left_out)
    caveats += _how_obtained(database, rows)
    small = "Some inputs rest on fewer than 50 cases."
    few = [row for row in rows if row["has_small_sample"]]
    caveats += grouped((label(row), small) for row in few if row not in peers)
    caveats += map(limit, grouped((label(row), small) for row in few if row in peers))
    return caveats


def indices(database: Database, scope: Scope, chosen: Choice, is_filled: bool = False) -> Answer:
    """With `is_filled`, a subgroup that lacks the method's duration is shown under the default."""
    source, method = chosen.source, chosen.method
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
        join (
            select population_id, parent_subgroup, level, is_disjoint, is_in_series
            from intermediate.int_populations
        ) using (population_id)
        order by population_id""",
        first=min(shown),
        last=max(shown),
        methods=sorted(set(shown.values())),
    )
    rows = in_tree_order([row for row in rows if shown.get(row["population_id"]) == row["method"]])
    peers = latest(rows)
    finding = _among_subgroups(peers) if len(peers) > 1 else _of_one(peers[0])
    left_out = [row for row in known if row["population_id"] not in shown]
    caveats = _unknown(rows if scope.dimension == "total" else peers)
    if chosen.is_merged and scope.dimension != "total":
        caveats += _unlike_the_nation(database, peers)
    caveats += _caveats(database, rows, left_out, method)
    caveats += completion(database, [row["population_id"] for row in peers], chosen)
    caveats += request.citations(database, shown)
    title = request.heading(scope, source, method)
    return Answer(rows, title, [finding] if finding else [], caveats, question="show")


def _fuller(scope: Scope, candidates: list[Choice]) -> list[str]:
    """Point to a source outside the merged record, such as a paper, that has more indices."""
    chosen, fullest = candidates[0], max(candidates, key=lambda one: one.indices_known)
    if not chosen.is_merged or fullest.indices_known <= chosen.indices_known:
        return []
    words = ["warehouse", "show", scope.country.iso3, "--source", fullest.source]
    if scope.dimension != "total":
        words += ["--by", scope.dimension]
    lead = f"Source {fullest.source} has more indices, to {fullest.last_label}"
    return [advice(lead, " ".join(map(shell_word, words)), Topic.LIMIT)]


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
        scope = request.find_scope(database, country, by, survey=survey)
        what = f"indices for {scope.country.name}"
        if by:
            what += f" by {scope.dimension}"
        if survey:
            what += f" in {survey}"
        candidates = choice.fitting(database, choice.ranked(database, scope), source, method, what)
        answer = indices(database, scope, candidates[0], is_filled=not method)
        answer.caveats += _fuller(scope, candidates)
        answer.notes = choice.notes(database, candidates[0], candidates)
        return answer
