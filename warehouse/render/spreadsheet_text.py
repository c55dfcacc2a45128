"""Keep text in a CSV from running as a formula in a spreadsheet, by a leading apostrophe."""

import re

_FORMULA = r"^[=+\-@\t\r]"
_NEGATIVE_NUMBER = r"^-[0-9.]+$"


def guarded(text: str) -> str:
    is_formula = re.match(_FORMULA, text) and not re.match(_NEGATIVE_NUMBER, text)
    return f"'{text}" if is_formula else text


def guarded_sql(column: str) -> str:
    """The same as an expression on a column."""
    matches = [f"regexp_matches({column}, '{pattern}')" for pattern in (_FORMULA, _NEGATIVE_NUMBER)]
    return f"if({' and not '.join(matches)}, '''', '') || {column}"
