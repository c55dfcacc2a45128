"""The Python API: the operations of the commands, with DataFrames for their rows."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import TYPE_CHECKING, Any, ParamSpec

from loaders.errors import WarehouseError
from warehouse.api import papers
from warehouse.api.arguments import checked
from warehouse.papers import paper as _paper
from warehouse.papers.reproduction import reproduce as _reproduce
from warehouse.questions import listings, own_sql
from warehouse.questions.compare import compare as _compare
from warehouse.questions.decompose import decompose as _decompose
from warehouse.questions.show import show as _show
from warehouse.questions.target import target as _target
from warehouse.questions.trend import trend as _trend
from warehouse.questions.verify import verify as _verify
from warehouse.render.answer import Answer
from warehouse.reports import report as _report
from warehouse.sharing import exports, postgres
from warehouse.sharing.boards import boards as _boards
from warehouse.writes import history as writes
from warehouse.writes import methods as own_methods
from warehouse.writes import plans, sources
from warehouse.writes import scenarios as saved
from warehouse.writes.build import build as _build
from warehouse.writes.fetch import fetch as _fetch

if TYPE_CHECKING:
    import pandas as pd

P = ParamSpec("P")


def _with_frame(operation: Callable[P, Answer[Any]]) -> Callable[P, "pd.DataFrame"]:
    @wraps(operation)
    def call(*args: P.args, **kwargs: P.kwargs) -> "pd.DataFrame":
        return operation(*args, **kwargs).frame()

    signature = inspect.signature(operation).replace(return_annotation="pandas.DataFrame")
    vars(call)["__signature__"] = signature
    return checked(call)


def _question(operation: Callable[..., Answer[Any]]) -> Callable[..., "pd.DataFrame"]:
    """Its frame displays as the short answer, unless `details` asks for the rows."""

    @wraps(operation)
    def call(*args: object, details: bool = False, **kwargs: object) -> "pd.DataFrame":
        from warehouse.api.frames import displayed

        answer = operation(*args, **kwargs)
        return answer.frame() if details else displayed(answer)

    signature = inspect.signature(operation)
    switch = inspect.Parameter("details", inspect.Parameter.KEYWORD_ONLY, default=False)
    vars(call)["__signature__"] = signature.replace(
        parameters=[*signature.parameters.values(), switch], return_annotation="pandas.DataFrame"
    )
    return checked(call)


add_method = checked(own_methods.add_method)
boards = checked(_boards)
build = _with_frame(_build)
chart = checked(papers.chart)
combine = _with_frame(sources.combine)
compare = _question(_compare)
decompose = _question(_decompose)
export = _with_frame(exports.export)
fetch = _with_frame(_fetch)
history = _with_frame(writes.history)
load = _with_frame(sources.load)
methods = _with_frame(listings.methods)
paper = _with_frame(_paper)
plan = _question(plans.plan)
prefer = _with_frame(sources.prefer)
publish = _with_frame(postgres.publish)
remove_method = checked(own_methods.remove_method)
remove_scenario = checked(saved.remove_scenario)
report = checked(_report)
reproduce = checked(_reproduce)
scenarios = _with_frame(listings.scenarios)
show = _question(_show)
simulate = _question(saved.simulate)
sql = _with_frame(own_sql.sql)
status = _with_frame(listings.status)
table = checked(papers.table)
target = _question(_target)
template = checked(exports.template)
trend = _question(_trend)
undo = _with_frame(writes.undo)
unload = checked(sources.unload)
verify = _with_frame(_verify)

__all__ = [
    "WarehouseError",
    "add_method",
    "boards",
    "build",
    "chart",
    "combine",
    "compare",
    "decompose",
    "export",
    "fetch",
    "history",
    "load",
    "methods",
    "paper",
    "plan",
    "prefer",
    "publish",
    "remove_method",
    "remove_scenario",
    "report",
    "reproduce",
    "scenarios",
    "show",
    "simulate",
    "sql",
    "status",
    "table",
    "target",
    "template",
    "trend",
    "undo",
    "unload",
    "verify",
]
