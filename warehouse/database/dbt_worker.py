"""The process that runs dbt, which keeps its database locked for as long as it lives.

It parses the project while its parent is still loading, takes dbt's command as one line of JSON,
and answers in lines of JSON. It ends as soon as its parent does, however that ends.
"""

import gc
import json
import os
import queue
import sys
import threading
from importlib import import_module
from typing import Any, TextIO


def _own_input() -> TextIO:
    """Duplicate stdin and point fd 0 at devnull.

    NumPy's import hangs on Windows while a thread reads fd 0.
    """
    own = os.fdopen(os.dup(0))
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    return own


def _listen(parent: TextIO, commands: queue.Queue[str]) -> None:
    for line in parent:
        commands.put(line)
    os._exit(1)


def _say(**message: object) -> None:
    os.write(1, f"\n{json.dumps(message)}\n".encode())


def _on_event(event: Any) -> None:
    if event.info.name.endswith("Result") and getattr(event.data, "total", 0):
        _say(kind="progress", done=event.data.index, total=event.data.total)


def _answer(outcome: Any, relations: list[list[str]]) -> None:
    if outcome.success:
        _say(kind="answer", relations=relations)
        return
    causes = [
        f"{result.node.name}: {result.message}"
        for result in getattr(outcome.result, "results", ())
        if result.status in ("error", "fail")
    ]
    _say(kind="failure", causes=causes or [str(outcome.exception)])
    os._exit(0)


def main() -> None:
    commands: queue.Queue[str] = queue.Queue()
    parent = _own_input()
    gc.disable()  # Collecting while dbt defines its thousands of classes frees nothing.
    from dbt.cli.main import dbtRunner

    # The Python models need these, and two threads must not be the first to import them at once.
    for library in ("pandas", "scipy.special"):
        import_module(library)
    threading.Thread(target=_listen, args=(parent, commands), daemon=True).start()
    gc.freeze()
    gc.set_threshold(50_000)
    gc.enable()
    options = sys.argv[1:]
    parsed: Any = dbtRunner().invoke(["parse", *options])
    nodes = parsed.result.nodes.values() if parsed.success else ()
    _answer(parsed, [[n.schema, n.alias] for n in nodes if n.is_relational and not n.is_ephemeral])
    command = json.loads(commands.get())
    _answer(dbtRunner(parsed.result, [_on_event]).invoke([*command, *options]), [])
    os._exit(0)


if __name__ == "__main__":
    main()
