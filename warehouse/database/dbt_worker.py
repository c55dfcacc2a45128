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
from typing import Any


def _listen(commands: queue.Queue[str]) -> None:
    for line in sys.stdin:
        commands.put(line)
    os._exit(1)


def _say(**message: object) -> None:
    os.write(1, f"\n{json.dumps(message)}\n".encode())


def _on_event(event: Any) -> None:
    if event.info.name.endswith("Result") and getattr(event.data, "total", 0):
        _say(done=event.data.index, total=event.data.total)


def main() -> None:
    commands: queue.Queue[str] = queue.Queue()
    threading.Thread(target=_listen, args=(commands,), daemon=True).start()
    gc.disable()  # Collecting while dbt defines its thousands of classes frees nothing.
    from dbt.cli.main import dbtRunner

    # The Python models need these, and two threads must not be the first to import them at once.
    for library in ("pandas", "scipy.special"):
        import_module(library)
    gc.freeze()
    gc.set_threshold(50_000)
    gc.enable()
    options = sys.argv[1:]
    outcome: Any = dbtRunner().invoke(["parse", *options])
    command = json.loads(commands.get())
    if outcome.success:
        outcome = dbtRunner(outcome.result, [_on_event]).invoke([*command, *options])
    failures = [
        f"{result.node.name}: {result.message}"
        for result in getattr(outcome.result, "results", ())
        if result.status in ("error", "fail")
    ]
    _say(success=outcome.success, failures=failures or [str(outcome.exception)])
    os._exit(0)


if __name__ == "__main__":
    main()
