"""How a value in `keep`, `skip`, `cancels` or `sides` matches a cell, in Python and in SQL.

A value matches as text, in any case. It may also be a /pattern/, which is searched for, or a
number with or without a comparison, such as 1 or >0.
"""

import operator
import re
from collections.abc import Sequence
from contextlib import suppress

from coimpact_py.sql_text import literal

# A leading zero makes it a code: 0005 is not 5.
_NUMBER = re.compile(r"([<>]=?|=|)\s*(-?(?:0|[1-9]\d*)(?:\.\d+)?)")
_COMPARISONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


def pattern_in(value: str) -> str | None:
    return value[1:-1] if len(value) > 2 and value[0] == value[-1] == "/" else None


def matches(value: str, cell: str) -> bool:
    value, cell = value.strip(), cell.strip()
    if pattern := pattern_in(value):
        return bool(re.search(pattern, cell, re.IGNORECASE))
    if (number := _NUMBER.fullmatch(value)) and not re.match(r"0\d", cell):
        with suppress(ValueError):
            # Whichever the decimal mark is, the sign comes out right.
            found = float(re.sub(r"[^\w.-]", "", cell.replace(",", "." * ("." not in cell), 1)))
            return bool(_COMPARISONS.get(number[1], operator.eq)(found, float(number[2])))
    return value.upper() == cell.upper()


def matches_sql(values: Sequence[str], cell: str) -> str:
    """`cell` is trimmed and in capitals."""
    values = [value.strip() for value in values]
    listed = ", ".join(literal(value.upper()) for value in values)
    tests = [f"list_contains([{listed}]::varchar[], {cell})"]
    for value in values:
        if pattern := pattern_in(value):
            tests.append(f"regexp_matches({cell}, {literal(pattern)}, 'i')")
        # A long number is an id, and as a double it would equal its neighbours.
        elif (number := _NUMBER.fullmatch(value)) and len(number[2]) < 16:
            found = f"coalesce(point_number({cell}), comma_number({cell}))"
            is_code = f"regexp_matches({cell}, '^0\\d|[A-Z]')" if not number[1] else "false"
            tests.append(
                f"coalesce(not {is_code} and {found} {number[1] or '='} {number[2]}, false)"
            )
    return f"({' or '.join(tests)})"
