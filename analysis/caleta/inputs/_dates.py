"""Dates as people write them."""

import datetime
import re

from caleta.inputs._words import MONTHS

_TIME = re.compile(r"[T ]+\d{1,2}:\d\d(:\d\d(\.\d+)?)? ?([ap]\.? ?m\.?)?(Z|[+-]\d\d:?\d\d)?$", re.IGNORECASE)
# A fixed year, so that a file reads the same whenever it is read.
_FIRST_SHORT_YEAR = 1950


def iso_date(text: str, month_first: bool) -> str | None:
    """The day as 1993-07-26, without its time, or None where the text is no date."""
    text = _TIME.sub("", text).lower()
    compact = re.fullmatch(r"(\d{4})(\d\d)(\d\d)", text)
    parts = list(compact.groups()) if compact else [one for one in re.split(r"\bdel?\b|[-/., ]", text) if one]
    if len(parts) != 3:
        return None
    if len(parts[0]) == 4 and parts[0].isdecimal():
        year, month, day = parts
    elif parts[0] in MONTHS or (month_first and parts[1] not in MONTHS):
        month, day, year = parts
    else:
        day, month, year = parts
    try:
        full = _FIRST_SHORT_YEAR + (int(year) - _FIRST_SHORT_YEAR) % 100 if len(year) == 2 else int(year)
        return datetime.date(full, MONTHS.get(month) or int(month), int(day)).isoformat() if full > 1700 else None
    except (ValueError, OverflowError):
        return None
