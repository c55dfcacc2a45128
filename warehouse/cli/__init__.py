"""The `warehouse` command: a thin layer over the operations.

Each command imports its operation when it runs, so that no command waits for the others' code.
"""

from warehouse.cli import outputs, questions, writes
from warehouse.cli.application import app, main

for _command in app.commands.values():  # Left to itself, click cuts these short.
    _command.short_help = _command.get_short_help_str(limit=200)

__all__ = ["app", "main", "outputs", "questions", "writes"]
