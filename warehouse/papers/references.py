"""The bibliography: the methods' papers, and the publishers of the figures that were used."""

import re
from collections.abc import Sequence
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from loaders.observations.names import listed
from warehouse.papers.inputs import Input
from warehouse.render.paper_tables import latex_text

METHODS = ("bongaarts1978", "bongaarts1982", "dasgupta1993", "alkema2011")
# The works that each bundled file's citation names.
_PUBLISHERS = {
    "bdhs.csv": ("dhs", "un_contraceptive_use", "avenir", "wpp2024", "un_union2022"),
    "south_asia.csv": ("dhs", "track20", "wpp2024", "un_union2022"),
    "dhs_series.csv": ("dhs", "world_bank", "un_contraceptive_use", "wpp2024", "un_union2022"),
    "bangladesh_studies.csv": (
        *("dhs", "haq2018", "rabbi2018", "islam2015", "avenir", "belmin2022", "who_gho"),
    ),
}


class Cited(NamedTuple):
    """One citation of one source. With no `keys`, it needs a citation."""

    source: str
    keys: tuple[str, ...]
    # As its publisher or its user gave it, if our own entries do not cover it.
    citation: str | None
    files: str


def cited(used: Sequence[Input]) -> list[Cited]:
    def load(one: Input) -> tuple[str, tuple[str, ...], str]:
        known = _PUBLISHERS.get(one.origin or "", ()) if one.format == "bundled" else ()
        return one.source, known, one.citation or ""

    found = []
    loads = groupby(sorted((one for one in used if one.origin), key=load), load)
    for number, ((source, known, citation), own) in enumerate(loads, 1):
        files = listed(one.origin or "" for one in own)
        if known or not citation:
            found.append(Cited(source, known, None, files))
        else:
            key = f"{re.sub('[^A-Za-z0-9_]', '', source)[:30] or 'data'}_{number}"
            found.append(Cited(source, (key,), citation, files))
    return found


def _entry(one: Cited) -> str:
    if not one.citation:
        # BibTeX would take an @ in a comment for the start of an entry.
        said = f"The source {one.source} ({one.files}) needs a citation. None was given."
        return "% " + " ".join(said.replace("@", " at ").split())
    # BibTeX counts even an escaped brace.
    text = latex_text(one.citation.replace("{", "(").replace("}", ")"))
    return f"@misc{{{one.keys[0]},\n  key = {{{one.keys[0]}}},\n  howpublished = {{{text}}}\n}}"


def bibliography(sources: Sequence[Cited]) -> str:
    entries = Path(__file__).with_name("references.bib").read_text("utf-8").strip().split("\n\n")
    wanted = {*METHODS, *(key for one in sources for key in one.keys)}
    ours = [entry for entry in entries if entry.partition("{")[2].partition(",")[0] in wanted]
    theirs = [_entry(one) for one in sources if one.citation or not one.keys]
    return "\n\n".join([*ours, *theirs]) + "\n"
