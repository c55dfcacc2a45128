"""The Python API: the operations of the commands, with DataFrames for their rows."""

from loaders.errors import WarehouseError
from warehouse import changes, exports, postgres, scenario
from warehouse.answers import listings, query
from warehouse.answers.answer import with_frame
from warehouse.answers.compare import compare as _compare
from warehouse.answers.decompose import decompose as _decompose
from warehouse.answers.show import show as _show
from warehouse.answers.target import target as _target
from warehouse.answers.trend import trend as _trend
from warehouse.changes import add_method, remove_method, unload
from warehouse.exports import template
from warehouse.page import report
from warehouse.scenario import remove_scenario

build = with_frame(changes.build)
compare = with_frame(_compare)
decompose = with_frame(_decompose)
export = with_frame(exports.export)
fetch = with_frame(changes.fetch)
load = with_frame(changes.load)
methods = with_frame(listings.methods)
publish = with_frame(postgres.publish)
scenarios = with_frame(listings.scenarios)
show = with_frame(_show)
simulate = with_frame(scenario.simulate)
sql = with_frame(query.sql)
status = with_frame(listings.status)
target = with_frame(_target)
trend = with_frame(_trend)
verify = with_frame(listings.verify)

__all__ = [
    "WarehouseError",
    "add_method",
    "build",
    "compare",
    "decompose",
    "export",
    "fetch",
    "load",
    "methods",
    "publish",
    "remove_method",
    "remove_scenario",
    "report",
    "scenarios",
    "show",
    "simulate",
    "sql",
    "status",
    "target",
    "template",
    "trend",
    "unload",
    "verify",
]
