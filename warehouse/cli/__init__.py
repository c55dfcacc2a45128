"""The `warehouse` command: a thin layer over the operations.

Each command imports its operation when it runs, so that no command waits for the others' code.
"""

from warehouse.cli import outputs, questions, writes
from warehouse.cli.base import app, main

__all__ = ["app", "main", "outputs", "questions", "writes"]
