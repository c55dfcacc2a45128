"""Bongaarts's proximate determinants of fertility, for every country with a DHS.

Each command is a function here. Those that print rows return a DataFrame, with the title,
findings, caveats and notes in its `attrs`. A refused request raises `WarehouseError`.
"""

from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from warehouse.api import *  # noqa: F403
else:
    # The API is imported on first use, so that a command loads only the code that it runs.
    def __getattr__(name: str) -> object:
        is_module = name != "__all__" and (name.startswith("_") or find_spec(f"warehouse.{name}"))
        if is_module or not hasattr(api := import_module("warehouse.api"), name):
            raise AttributeError(f"module 'warehouse' has no attribute {name!r}")
        return getattr(api, name)

    def __dir__() -> list[str]:
        return import_module("warehouse.api").__all__
