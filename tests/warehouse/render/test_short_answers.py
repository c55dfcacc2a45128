"""The short answer, in a terminal and in a notebook."""

import os
import re
import struct
import subprocess
from collections import Counter
from contextlib import suppress

import pandas as pd
import pytest

import warehouse
from tests.commands import column, command, posix_only, printed, run
from tests.inputs import HOSTILE
from warehouse.cli import app

IN_THE_README = [
    "decompose Bangladesh",
    "show Bangladesh --by region",
    "compare Bangladesh India Nepal Pakistan",
    "target Bangladesh --tfr 2.1",
    "target Bangladesh --tfr 2.0 --year 2030",
    "compare Bangladesh",
    "decompose Bangladesh --region all",
    "simulate Bangladesh --set cpr_percent=70",
    "plan Bangladesh --cpr 2035=72",
    "trend Bangladesh India Nepal --measure cpr_percent",
]
OTHERS = ["show Bangladesh", "trend Bangladesh", "decompose BGD --ages", "plan BGD --needs"]


def at_width(width, question, db):
    return run(*question.split(), db=db, env={"COLUMNS": str(width)}).stdout


def words(text):
    return Counter(text.replace("─", " ").split())


@pytest.mark.parametrize("details", ["", "--details"])
@pytest.mark.parametrize("question", [*IN_THE_README, *OTHERS])
def test_nothing_is_cut_at_any_width(bundled, question, details):
    whole = words(at_width(2000, f"{question} {details}", bundled))
    for width in (60, 80, 200):
        text = at_width(width, f"{question} {details}", bundled)
        assert not whole - words(text), width
        too_long = [line for line in text.splitlines() if len(line) > width]
        assert [line for line in too_long if not re.search("warehouse |--set ", line)] == []


@posix_only
def test_the_width_is_that_of_the_terminal(bundled):
    import fcntl
    import pty
    import termios

    ours, theirs = pty.openpty()
    fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("HHHH", 40, 60, 0, 0))
    environment = {name: value for name, value in os.environ.items() if name != "COLUMNS"}
    subprocess.run(command("target", "BGD", db=bundled), stdout=theirs, env=environment, check=True)
    os.close(theirs)
    output = b""
    with os.fdopen(ours, "rb", buffering=0) as terminal, suppress(OSError):
        while block := terminal.read(4096):
            output += block
    assert output.decode().splitlines() == at_width(60, "target BGD", bundled).splitlines()
    assert b"--set insusceptibility_median_months=6.581" in output


@pytest.mark.parametrize("name", ["bundled", "panel"])
@pytest.mark.parametrize("question", IN_THE_README)
def test_the_finding_is_first_and_all_fits_thirty_lines(request, name, question):
    text = at_width(80, question, request.getfixturevalue(name))
    assert len(text.splitlines()) <= 30
    assert text.partition("\n\n")[0].endswith(".") and "Source" in text.partition("─")[2]


def test_a_lead_within_sampling_error_is_said_to_be(everything):
    # Pakistan: -1.07 ± 0.10 against -0.88 ± 0.54. Egypt: -1.66 ± 0.18 against -0.27 ± 0.37.
    said = "The lead over marriage is within sampling error"
    assert said in printed("decompose", "Pakistan", db=everything)
    assert "The lead" not in printed("decompose", "Egypt", db=everything)


@pytest.mark.parametrize("country", ["Nigeria", "Peru", "CAF", "STP"])
def test_long_names_do_not_split_a_comparison(everything, country):
    text = at_width(80, f"compare {country}", everything)
    assert len(text.splitlines()) <= 30 and text.count("Country ") == 1


@pytest.mark.parametrize(
    ("question", "said", "unsaid"),
    [
        ("decompose Peru", "the only determinant that is known", "mattered most"),
        ("decompose Ethiopia", "from 2019 to 2024 (-0.10) cannot be split", "Abortion 0.00"),
        ("decompose Kenya", "known only from 2014 to 2022", "Marriage +"),
        ("decompose Congo Democratic Republic", "to 5.5", "rose by 0.30 births, from"),
        ("compare Nigeria", "has a TFR but no index: Nigeria 4.8 in 2024", "TFR of 4.8 is"),
        ("target Ethiopia", "has a TFR of 4.0", "in 2024 would"),
        ("decompose India", "known only from 2015-16 to 2019-21", "infecundability worked"),
        ("decompose Egypt", "give more than happened", "accounts for"),
        ("decompose Indonesia --from 2003 --to 2012", "No part can be told from zero", "offset"),
        ("decompose Bangladesh --from 2011", "No part can be told from zero", "mattered most"),
        ("plan Bangladesh --tfr 2025=2.3", "the same as with", " 0 fewer"),
        ("show Bangladesh", "known only from 2011 on, so the prediction drops", "1997"),
        ("show Bangladesh --by region", "other kinds of input for", "4.16"),
        ("show Sri Lanka", "In 1987", "In 20"),
        ("compare Bangladesh Colombia", "No main cause can be named", "mattered most"),
        ("compare Bangladesh India --year 2004", "India 2005-06", "2011"),
        ("target Kenya", "Prevalence 63%", "62%"),
        ("trend Nigeria", "more than 30 years away", "2171"),
        ("trend Egypt", "It rose from 2008 to 2014", "2044"),
        ("target Zambia --tfr 3", "below the wanted fertility of this survey, 4.0", "missing"),
        ("target Bangladesh --subgroup Rangpur", "from 2.5 in 2022", "lready met"),
        ("simulate Zambia --set cpr_percent=69.3", "to 2.99", "decomposition"),
        ("plan Bangladesh --cpr 2035=72", "fewer than with today's use held", "more than with"),
    ],
)
def test_an_answer_says_what_is_known_and_no_more(panel, question, said, unsaid):
    text = printed(*question.split(), db=panel)
    assert said in text and unsaid not in text


def test_a_name_that_ends_in_s_takes_only_an_apostrophe(bundled):
    text = printed("compare", "Philippines", "Kenya", db=bundled)
    assert "Philippines' observed TFR" in text and "Kenya's" in text and "s's" not in text


def test_every_un_region_is_known(panel):
    found = warehouse.compare("Kenya", region="Eastern Africa", db=panel)
    assert {"Malawi", "Ethiopia"} < set(found["country"]) and "Ghana" not in set(found["country"])


def test_help_has_every_command_with_an_example():
    text = run("--help").stdout
    assert [name for name in app.commands if f"  warehouse {name}" not in text] == []


def test_a_notebook_shows_the_short_answer_of_a_plain_frame(bundled, own):
    frame = warehouse.decompose("Bangladesh", db=bundled)
    assert isinstance(frame, pd.DataFrame)
    for shown in (repr(frame), frame._repr_html_()):
        assert "fell by 4.00 births" in shown and "-3.46" in shown and "series_id" not in shown
    assert "series_id" in frame[["series_id"]]._repr_html_()
    clubs = warehouse.show("Fiji", by="club", db=own)._repr_html_()
    assert HOSTILE[1] not in clubs and "&lt;/script&gt;" in clubs


def test_load_takes_a_dataframe(copy):
    frame = pd.DataFrame({"country": "Fiji", "survey": [2000, 2010], "tfr": [4, None], "tmfr": 7})
    warehouse.load(frame, source="mine", build=False, db=copy)
    stored = "select value from store.observations where source = 'mine' order by 1"
    assert column(copy, stored) == [4, 7, 7]
