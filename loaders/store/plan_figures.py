"""Store a batch's population figures and supply factors."""

from collections.abc import Mapping

import pandas as pd
import sqlalchemy as sa

from loaders.observations.batch import Batch
from loaders.observations.plan_figures import OLDEST, PlanFigure
from loaders.store.sources import BUNDLED
from loaders.store.statements import Counts, registered, same
from loaders.store.surveys import keep_countries

_SAME = same("old", "new", PlanFigure._fields)
_SAME_SCHEDULE = same("old", "new", [name for name in PlanFigure._fields if name != "age"])


def _bound(table: str, is_last: bool) -> str:
    digits = (
        rf"try_cast(regexp_extract({table}.age, '{'[0-9]+$' if is_last else '^[0-9]+'}') as int)"
    )
    return f"if({table}.age like '%+', {OLDEST}, {digits})" if is_last else digits


def write_plan_figures(
    connection: sa.Connection, batch: Batch, parameters: Mapping[str, object]
) -> Counts:
    """A figure replaces those of its year and sex whose ages it overlaps, as 80+ does 85-89."""

    def run(sql: str) -> int:
        return int(connection.execute(sa.text(sql), parameters).rowcount)

    rows = [(*figure, *content) for figure, content in batch.plan_figures.items()]
    frame = pd.DataFrame(rows, columns=[*PlanFigure._fields, "value", "note"])
    keep_countries(connection, set(frame["country_iso3"]) - {""})
    own = "old.source = :source"
    if batch.origin.format == BUNDLED:  # A user's own corrections stay.
        own += " and old.load_id in (select load_id from store.loads where format = :format)"
    with registered(connection, new_figures=frame):
        found = "exists (select 1 from new_figures as new where"
        removed = run(f"""delete from store.plan_figures as old where {own}
            and not {found} {_SAME}) and {found} {_SAME_SCHEDULE}
                and {_bound("old", False)} <= {_bound("new", True)}
                and {_bound("new", False)} <= {_bound("old", True)})""")
        replaced = run(f"""delete from store.plan_figures as old where {own} and {found} {_SAME}
            and (old.value != new.value or coalesce(old.note, '') != new.note))""")
        redescribed = 0
        if parameters["citation"]:
            redescribed = run(f"""update store.plan_figures as old set load_id = :load_id
                where {own} and {found} {_SAME})
                and load_id not in (select load_id from store.loads where citation = :citation)""")
        written = run(f"""insert into store.plan_figures by name
            select new.* replace (nullif(note, '') as note), :source as source, :load_id as load_id
            from new_figures as new
            anti join (select * from store.plan_figures where source = :source) as old
                on {_SAME}""")
    return Counts(written, replaced, removed, redescribed)
