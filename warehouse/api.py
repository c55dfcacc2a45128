"""The Python API: the operations of the commands, with DataFrames for their rows."""

from loaders.errors import WarehouseError
from warehouse.answers import listings, query
from warehouse.answers.answer import with_frame
from warehouse.answers.compare import compare as _compare
from warehouse.answers.decompose import decompose as _decompose
from warehouse.answers.show import show as _show
from warehouse.answers.target import target as _target
from warehouse.answers.trend import trend as _trend
from warehouse.outputs import exports, postgres
from warehouse.outputs.exports import template
from warehouse.outputs.report import report
from warehouse.writes import scenarios as scenario
from warehouse.writes import sources
from warehouse.writes.build import build as _build
from warehouse.writes.fetch import fetch as _fetch
from warehouse.writes.methods import add_method, remove_method
from warehouse.writes.scenarios import remove_scenario
from warehouse.writes.sources import unload

build = with_frame(_build)
compare = with_frame(_compare)
decompose = with_frame(_decompose)
export = with_frame(exports.export)
fetch = with_frame(_fetch)
load = with_frame(sources.load)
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
