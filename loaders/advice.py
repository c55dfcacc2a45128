"""A refusal with the file's layout, and with a command that has been tried."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from loaders.errors import BadFile
from loaders.observations.batch import Draft
from loaders.observations.names import shell_word
from loaders.observations.options import Options, Suggestion

_ROUNDS = 4
# Where only the user knows the country or the survey, the rest is tried with these.
_STAND_INS = {Suggestion.COUNTRY: "Nepal", Suggestion.SURVEY: "2016"}


def _advice(path: Path, options: Options, tried: Suggestion) -> list[str]:
    blanks = [word for word in (tried.country, tried.survey) if word in _STAND_INS]
    lead = (
        f"If that is right, fill in {' and '.join(blanks)}, and" if blanks else "If that is right,"
    )
    if options.other_words is None:
        arguments = (f"{name}={value!r}" for name, value in vars(tried).items() if value)
        return [f"{lead} pass:", f"  {', '.join(arguments)}"]
    name = f"./{path}" if str(path).startswith("-") else str(path)
    words = ["warehouse", "load", name, *tried.words()]
    for flag, value in (("--encoding", options.encoding), ("--header-row", options.header_row)):
        if value:
            words += [flag, str(value)]
    return [f"{lead} run:", "  " + " ".join(map(shell_word, [*words, *options.other_words]))]


def with_advice(
    refusal: BadFile,
    draft: Draft,
    path: Path,
    options: Options,
    read: Callable[[Draft, Options], object],
) -> BadFile:
    """`read` reads the file again. A command is advised only if the file loads under it."""
    # The first sheet that has a problem, else the first.
    _, table = max(draft.layouts, key=lambda layout: layout[0], default=(False, []))
    said = [*refusal.problems, *table]
    mapping = {key: meaning for key, meaning in options.mapping.items() if key in draft.mapped}
    tried = Suggestion(mapping, options.country, options.survey, options.measure)
    remaining: tuple[str, ...] = ()
    for _ in range(_ROUNDS):
        if (more := tried | draft.suggestion) == tried:
            break
        tried, draft = more, Draft(draft.name)
        country, survey = (_STAND_INS.get(text, text) for text in (tried.country, tried.survey))
        stated = replace(
            options, mapping=tried.mapping, country=country, survey=survey, measure=tried.measure
        )
        try:
            read(draft, stated)
        except BadFile as error:
            remaining = error.problems
        else:
            return BadFile(*said, *_advice(path, options, tried))
    if others := [problem for problem in remaining if problem not in refusal.problems]:
        said += ["With the likeliest answers, it is still refused:", *others[:2]]
    return BadFile(*said)
