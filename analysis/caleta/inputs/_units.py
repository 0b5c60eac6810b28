"""Units, as the end of a column's name or a header gives them."""

import re
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

from caleta.inputs._words import ENGLISH, tokens

_SIZES: dict[str, dict[str, float]] = {
    "length": {
        "mm milimetros": 1e-3,
        "cm centimetros": 1e-2,
        "m metros": 1,
        "km kilometros": 1e3,
        "nmi mn": 1852,
        "pulgadas inches": 0.0254,
        "brazas fathoms": 1.8288,
    },
    "mass": {
        "mg": 1e-3,
        "g gr grs gramos grams": 1,
        "kg kgs kilos kilogramos kilograms": 1e3,
        "t ton tons tonelada toneladas tonnes": 1e6,
        "kt": 1e9,
        "lb lbs libras pounds": 453.59237,
    },
    "area": {"m2": 1, "ha hectareas": 1e4, "km2": 1e6, "nmi2 mn2": 1852**2},
    "volume": {"m3": 1, "km3": 1e9},
    "time": {"min minutos minutes": 1, "h hr hrs hora horas hour hours": 60},
    "count": {"n fish unidades": 1},
    "fraction": {"pct porcentaje percent": 0.01},
    # A day of fishing is not 24 hours of it, so these convert to nothing else.
    **{name: {name: 1} for name in ("year", "month", "day", "trip", "haul")},
}
_UNITS = {
    word: (kind, size) for kind, sizes in _SIZES.items() for words, size in sizes.items() for word in words.split()
}
_SCALES = dict.fromkeys(["thousand", "thousands", "mil", "miles", "1000", "x1000", "000"], 1e3)
_SCALES |= dict.fromkeys(["million", "millions", "millon", "millones"], 1e6)
_TIMED = {"duration", "effort", "time"}
_BODY_MEASURES = {"lt", "lh", "lc", "tl", "fl", "cl"}
_FOOTNOTE_CALL = re.compile(r"\*+|\d\d?(:\d+)?")
BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")


@dataclass(frozen=True)
class Unit:
    kinds: tuple[str, ...]
    """What is measured, then each thing that it is divided by."""
    size: float


@dataclass(frozen=True)
class Name:
    """What a header or a column's name says."""

    meaning: frozenset[str]
    unit: Unit | None
    remark: str = ""
    """Text in brackets that is no known unit."""


def parse_unit(text: str) -> Unit | None:
    return _parse(tokens(text))


def _parse(words: list[str]) -> Unit | None:
    words = [word if word in _UNITS else ENGLISH.get(word, word) for word in words if word != "1"]
    size = 1.0
    if scales := [word for word in words if word in _SCALES]:
        size, words = _SCALES[scales[0]], [word for word in words if word != scales[0]] or ["n"]
    if words[:2] == ["n", "fish"]:
        words = words[1:]
    if words[1:] == ["per", "fish"]:
        words = words[:1]
    if not words or (words[0] not in _UNITS and words[0] != "per") or words[-1] == "per":
        return None
    kind, first = _UNITS.get(words[0], ("rate", 1))
    kinds, size = [kind], size * first
    for before, word in pairwise(words):
        if word != "per":
            kind, divisor = _UNITS.get(word, ("", 1))
            if not kind or (before != "per" and kind not in ("area", "volume")):
                return None
            kinds, size = [*kinds, kind], size / divisor
    return Unit(tuple(kinds), size)


@lru_cache(maxsize=4096)
def parse_name(text: str) -> Name:
    """Split 'Talla media (cm)' or 'mean_length_cm' into its meaning, in English, and its unit."""
    remark = " ".join(one for one in BRACKETS.findall(text) if not _FOOTNOTE_CALL.fullmatch(one)).strip()
    stated = _parse([word for word in tokens(remark) if word not in _BODY_MEASURES])
    remark = "" if stated or _BODY_MEASURES.issuperset(tokens(remark)) else remark
    words = tokens(BRACKETS.sub(" ", text))
    english = [ENGLISH.get(word, word) for word in words]
    for start in range(1, len(words)):
        is_minimum = words[start] == "min" and not _TIMED & set(english)
        is_subject = english[start:] in (["year"], ["month"], ["day"], ["trip"], ["haul"], ["fish"])
        if not is_minimum and not (is_subject and english[0] != "age") and (unit := _parse(words[start:])):
            return Name(frozenset(english[:start]), stated or unit, remark)
    return Name(frozenset(english), stated, remark)


def factor(given: Unit, wanted: Unit | None) -> float | None:
    """What turns the given unit into the wanted one, or None where nothing does. No unit wanted is a plain number."""
    if wanted is None:
        return given.size if given.kinds in (("count",), ("fraction",), ("year",)) else None
    return given.size / wanted.size if given.kinds == wanted.kinds else None
