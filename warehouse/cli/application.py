"""The group of commands, and how it ends: on an error, or on Ctrl-C."""

import atexit
import gc
import io
import logging
import os
import signal
import sys
import threading
import warnings
from contextlib import suppress
from pathlib import Path

import click

from loaders.errors import WarehouseError, WarehouseWarning
from warehouse.cli import options
from warehouse.cli.terminal import tell

_interrupted = threading.Event()


# What a person wants to do, the commands for it, and an example of each.
_GROUPS = {
    "Start": {"build": "build", "status": "status"},
    "Ask": {
        "show": "show Bangladesh --by region",
        "decompose": "decompose Bangladesh --from 2004",
        "compare": "compare Bangladesh India Nepal",
        "trend": "trend Bangladesh Nepal --measure cpr_percent",
        "sql": 'sql "from analytics.changes"',
    },
    "Look ahead": {
        "target": "target Bangladesh --tfr 2.1",
        "simulate": "simulate Bangladesh --set cpr_percent=70",
        "plan": "plan Bangladesh --cpr 2035=72",
        "scenario": "scenario list",
    },
    "Add figures": {
        "fetch": "fetch --all --national",
        "load": "load figures.xlsx",
        "template": "template figures.xlsx",
        "combine": "combine filled bdhs haq2018",
        "unload": "unload figures",
    },
    "Correct the record": {
        "prefer": "prefer figures",
        "history": "history",
        "undo": "undo",
    },
    "Share": {
        "report": "report bangladesh.html Bangladesh",
        "paper": "paper my_paper Bangladesh India Nepal",
        "boards": "boards",
        "export": "export bangladesh.xlsx --country Bangladesh",
        "publish": "publish postgresql://user@host/database",
    },
    "Check the methods": {"verify": "verify", "method": "method list"},
}


class _Commands(click.Group):
    def format_commands(self, context: click.Context, formatter: click.HelpFormatter) -> None:
        for heading, examples in _GROUPS.items():
            with formatter.section(heading):
                for name, example in examples.items():
                    summary = self.commands[name].get_short_help_str(limit=200)
                    formatter.write_dl([(name.ljust(9), summary)])
                    formatter.write(f"{'':15}warehouse {example}\n")

    def invoke(self, context: click.Context) -> object:
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("always", WarehouseWarning)
                warnings.showwarning = lambda message, *_, **__: tell(f"Warning: {message}")
                return super().invoke(context)
        except WarehouseError as error:
            if _interrupted.is_set():
                raise
            tell(f"Error: {error}")
            context.exit(1)


@click.group(
    cls=_Commands,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@options.db
@click.version_option(package_name="fertility-warehouse")
def app(db: Path | None) -> None:
    """Why did fertility fall, or stall? Bongaarts's proximate determinants for DHS countries.

    Start with `warehouse build`. A COUNTRY is a name or an ISO3 code.
    """
    # --db may also follow the command. That one wins, as it does over the variable.
    if db:
        os.environ["WAREHOUSE_DB"] = str(db)


@app.result_callback()
def _flush(result: object, db: Path | None) -> None:
    """Now, while a failure can still be reported."""
    sys.stdout.flush()


def _abort_again(swallowed: "sys.UnraisableHookArgs") -> None:
    """Python drops an interrupt that lands in a finalizer."""
    if swallowed.exc_type is KeyboardInterrupt:
        threading.Timer(0.01, signal.raise_signal, [signal.SIGINT]).start()


def _abort(*signal_details: object) -> None:
    _interrupted.set()
    logging.disable()  # SQLAlchemy would log it, with a traceback.
    sys.unraisablehook = _abort_again
    raise KeyboardInterrupt


def main() -> None:
    # A command is short, and most of its objects are the classes that it imports. Searching those
    # for cycles, as they come and again at exit, takes a fifth of a small load and frees nothing.
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # A name that the terminal lacks is no failure.
            # Windows would give a pipe its ANSI code page, which has few of the world's names.
            is_piped = not stream.isatty() and "PYTHONIOENCODING" not in os.environ
            stream.reconfigure(encoding="utf-8" if is_piped else None, errors="backslashreplace")
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, _abort)
    try:
        app(prog_name="warehouse")
    except Exception as error:
        # DuckDB and other compiled libraries turn Ctrl-C into errors of their own.
        if not (_interrupted.is_set() or isinstance(error, OSError)):
            raise
        tell("Aborted!" if _interrupted.is_set() else f"Error: {error}")
        with suppress(OSError):  # Output that a full disk refused would fail again at exit.
            sys.stdout.close()
        sys.exit(1)
