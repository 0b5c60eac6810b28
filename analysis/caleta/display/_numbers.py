"""The one formatter of numbers and units: 1.687 and 0,579 in Spanish, 1,687 and 0.579 in English."""

import math
from collections.abc import Iterable
from decimal import Decimal
from functools import cache
from itertools import groupby
from typing import Any, Literal

from caleta.display._language import LOCALES, language, tr

MISSING = "–"
NO_BREAK = "\N{NO-BREAK SPACE}"
CALENDAR_YEAR = "calendar year"
"""The unit of a result that is a year of the calendar, which takes no separator."""

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_SILENT_UNITS = {"", "code", "flag", "count", "ratio", "fraction", "probability", "rank", CALENDAR_YEAR}
_UNITS = {
    "n": ("ejemplares", "individuals"),
    "n^2": ("ejemplares²", "individuals²"),
    "individuals": ("individuos", "individuals"),
    "individuals^2": ("individuos²", "individuals²"),
    "individuals/h": ("individuos/h", "individuals/h"),
    "thousands": ("miles", "thousands"),
    "millions": ("millones", "millions"),
    "billions": ("miles de millones", "billions"),
    "thousand t": ("mil t", "thousand t"),
    "million t": ("millones de t", "million t"),
    "thousand h": ("mil h", "thousand h"),
    "year": ("años", "years"),
    "years": ("años", "years"),
    "1/year": ("año⁻¹", "year⁻¹"),
    "1/mm": ("mm⁻¹", "mm⁻¹"),
    "1/cm": ("cm⁻¹", "cm⁻¹"),
    "1/t": ("t⁻¹", "t⁻¹"),
    "t/km2": ("t/km²", "t/km²"),
    "t/nmi2": ("t/mn²", "t/nmi²"),
    "1/yr": ("año⁻¹", "year⁻¹"),
    "1/month": ("mes⁻¹", "month⁻¹"),
    "1/trip": ("viaje⁻¹", "trip⁻¹"),
    "1e-5/trip": ("10⁻⁵ por viaje", "10⁻⁵ per trip"),
    "km2": ("km²", "km²"),
    "nmi2": ("mn²", "nmi²"),
    "thousand km2": ("mil km²", "thousand km²"),
    "thousand km3": ("mil km³", "thousand km³"),
    "m3": ("m³", "m³"),
    "g/recruit": ("g por recluta", "g per recruit"),
    "kg/recruit": ("kg por recluta", "kg per recruit"),
    "recruits/t": ("reclutas/t", "recruits/t"),
    "trips": ("viajes", "trips"),
    "vessel-days": ("días-barco", "vessel-days"),
    "t/vessel-day": ("t/día-barco", "t/vessel-day"),
    "regions": ("regiones", "regions"),
    "grounds": ("caladeros", "grounds"),
    "t/trip": ("t/viaje", "t/trip"),
    "CLP/individual": ("pesos por unidad", "pesos each"),
}


def is_missing(value: Any) -> bool:
    return value is None or (not isinstance(value, str) and not math.isfinite(value))


def usual_digits(value: float) -> int:
    """Decimals that show three significant figures, or every digit of a larger number."""
    return max(0, 2 - math.floor(math.log10(abs(float(f"{value:.2e}"))))) if value else 0


def format_number(value: Any, digits: int | Literal["exact"] | None = None, *, unit: str = "") -> str:
    """A number in the report's language, and a dash where there is none.

    ``digits`` counts decimals; a negative count rounds to tens, hundreds and so on. Without it, an integer prints
    whole, another number to three significant figures, and a very small or large one as a power of ten. One of
    more than thirteen figures always does. ``"exact"`` shows an input as it was given.
    """
    if is_missing(value):
        return MISSING
    if unit == CALENDAR_YEAR:
        return str(int(value))
    value = value.item() if hasattr(value, "item") else value
    digits = exact_digits(value) if digits == "exact" else digits
    if isinstance(value, float) and (
        abs(value) >= 1e13 or (digits is None and value and not 1e-3 <= abs(value) < 1e12)
    ):
        mantissa, exponent = f"{value:.2e}".split("e")
        power = str(int(exponent)).translate(_SUPERSCRIPTS)
        text = f"{format_number(float(mantissa), 2)}{NO_BREAK}×{NO_BREAK}10{power}"
    else:
        if digits is None:
            digits = 0 if isinstance(value, int) else usual_digits(value)
        text = f"{round(value, digits):z,.{max(digits, 0)}f}".translate(_symbols(language.get()))
    return f"{text}{NO_BREAK}{format_unit(unit)}" if format_unit(unit) else text


def format_range(first: Any, last: Any, digits: int | Literal["exact"] | None = "exact", *, unit: str = "") -> str:
    """Two limits joined by a dash, or one number where they are equal. Give years the unit ``"calendar year"``."""
    end = format_number(last, digits, unit=unit)
    return end if first == last else f"{format_number(first, digits, unit=unit * (unit == CALENDAR_YEAR))}–{end}"


def year_ranges(years: Iterable[int]) -> list[str]:
    """Rising years, with each run of consecutive ones joined: 1973–1977, 1979."""
    runs = ([year for _, year in group] for _, group in groupby(enumerate(years), lambda pair: pair[1] - pair[0]))
    return [format_range(run[0], run[-1], unit=CALENDAR_YEAR) for run in runs]


def exact_digits(value: float) -> int:
    """The fewest decimals that show an input value as it was given, to ten significant figures."""
    return max(0, -int(Decimal(f"{value:.10g}").as_tuple().exponent))


def format_unit(unit: str) -> str:
    """A result's unit as a reader sees it. One that is not known prints as it is."""
    return "" if unit in _SILENT_UNITS else tr(*_UNITS.get(unit, (unit, unit)))


@cache
def _symbols(code: str) -> dict[int, str]:
    from babel.numbers import get_decimal_symbol, get_group_symbol

    return str.maketrans({",": get_group_symbol(LOCALES[code]), ".": get_decimal_symbol(LOCALES[code]), "-": "−"})
