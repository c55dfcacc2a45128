"""Tidy, compare and quote names as people spell them, and read the tables that list them."""

import csv
import os
import re
import shlex
import unicodedata
from collections.abc import Iterable
from functools import cache, lru_cache
from pathlib import Path

from loaders.errors import BadValue, quoted

FOOTNOTE_MARK = re.compile(r"(?<=\S)\s*(?:[*†‡¹²³⁰⁴-⁹ᵃᵇᶜᵈ]+|\[[a-z0-9]\])$")
_INVISIBLE = re.compile("[\0\u200b\u200e\u200f\u2060\ufeff\u00ad]")


def tidy(text: str) -> str:
    """Text that any database can hold: single spaces, nothing invisible, and only Unicode."""
    return " ".join(_INVISIBLE.sub("", text).encode(errors="replace").decode().split())


@lru_cache(10_000)
def fold(text: str) -> str:
    """Lower-case words, without accents, punctuation or a footnote mark."""
    decomposed = unicodedata.normalize("NFKD", FOOTNOTE_MARK.sub("", text).casefold())
    plain = "".join(c for c in decomposed if not unicodedata.combining(c))
    return " ".join(re.findall(r"[^\W_]+\+?", plain))


# The UN's headers, which show no word breaks once someone has changed their case.
_RUN_TOGETHER = re.compile(
    r"(indicator|source|parent|location|loc|time|variant|var|sex|age|category|estimate|sort)"
    r"(type|method|short)?(id|year|name|start|end|order|grp|type|method)",
    re.IGNORECASE,
)


def in_words(text: str) -> str:
    """'AnyModernMethod' as 'Any Modern Method'."""
    if match := _RUN_TOGETHER.fullmatch(text):
        return " ".join(filter(None, match.groups()))
    return re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})", " ", text)


@cache
def reference(table: str) -> tuple[dict[str, str], ...]:
    """The rows of one CSV in `reference/`."""
    with (Path(__file__).parent / "reference" / f"{table}.csv").open(encoding="utf-8") as file:
        return tuple(csv.DictReader(file))


def spellings(rows: Iterable[dict[str, str]], column: str) -> dict[str, str]:
    """Each folded name and alias, mapped to the name in `column`."""
    return {
        fold(spelling): row[column]
        for row in rows
        for spelling in (row[column], *row["aliases"].split("|"))
        if spelling
    }


def listed(items: Iterable[str], most: int = 8) -> str:
    """'a, b and c', cut short if there are many."""
    names = list(dict.fromkeys(items))
    if len(names) > most:
        names[most - 1 :] = [f"{len(names) - most + 1} others"]
    return " and ".join(filter(None, (", ".join(names[:-1]), *names[-1:])))


def literal(text: object) -> str:
    """Text as SQL, for the few statements that take no parameters."""
    return "'" + str(text).replace("'", "''") + "'"


def shell_word(text: str) -> str:
    """Text as one argument of a command that a user may paste."""
    if os.name == "nt":  # cmd knows no single quotes.
        return text if re.fullmatch(r"[\w.:=-]+", text) else '"' + text.replace('"', '""') + '"'
    return shlex.quote(text)


def checked_name(name: str, what: str) -> str:
    if not re.fullmatch(r"[^\x00-\x1f\ud800-\udfff]{1,200}", name.strip()):
        raise BadValue(f"{quoted(name)} cannot be the name of a {what}.")
    return name.strip()
