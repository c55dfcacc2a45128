"""Keep a file for later writes. The cache only saves time, so a failure here is no error."""

import os
import shutil
from contextlib import suppress
from pathlib import Path


def keep(path: Path, content: bytes) -> None:
    """Write into the folder of one version, and clear out those of other versions beside it."""
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        for other in path.parent.parent.iterdir():
            if other != path.parent:
                shutil.rmtree(other, ignore_errors=True)
        partial = path.with_name(f"{path.name}.{os.getpid()}")
        partial.write_bytes(content)
        partial.replace(path)
