"""Files to load: the project's own small ones, and the real ones beside the checkout."""

import os
import tempfile
from pathlib import Path

import pytest

from loaders.errors import BadFile
from loaders.files import read_file
from loaders.observations.options import Options
from tests.commands import ROOT

FIXTURES = ROOT / "tests" / "fixtures"
FAULTS = FIXTURES / "faults"
HOSTILE = ("=1+1", "</script><b>", "'; drop table indices; --", "[red]{{ x }}\\N")


def shared(name):
    """Real files that may not be bundled. A user's clone has none."""
    path = ROOT.parent / "shared" / name
    if not path.exists():
        pytest.skip(f"../shared/{name} is not here")
    return path


def tool(found, name):
    if not found:
        stop = pytest.fail if os.environ.get("WAREHOUSE_TESTS_NEED_TOOLS") else pytest.skip
        stop(f"{name} is not installed")
    return found


def read(content, name="figures.csv", **options):
    """The batch in a file, or in some text or bytes."""
    if isinstance(content, Path):
        return read_file(content, Options(**options))
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        path = Path(folder, name)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read(path, **options)


def observed(batch, field="value"):
    """One field of a batch, by survey, subgroup and header."""
    frame = batch.observations
    return {
        (
            batch.populations[p].survey_id,
            batch.populations[p].subgroup,
            batch.quantities[q].header,
        ): v
        for p, q, v in zip(frame["population"], frame["quantity"], frame[field], strict=True)
    }


def problems(content, **options):
    with pytest.raises(BadFile) as caught:
        read(content, **options)
    return str(caught.value)


def plan_figures(content, **options):
    """The population figures and supply factors in a file, as rows."""
    found = read(content, **options).plan_figures
    return [figure._asdict() | {"value": value} for figure, (value, *_) in found.items()]
