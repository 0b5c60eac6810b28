"""Match a row of headers to a schema's columns, and settle their units."""

import math
from collections.abc import Callable, Sequence
from difflib import SequenceMatcher

from caleta.errors import InputError
from caleta.inputs._schema import Column
from caleta.inputs._settings import Settings
from caleta.inputs._units import BRACKETS, Name, Unit, factor, parse_name, parse_unit
from caleta.inputs._words import same, tokens

_FILLERS = {"class", "limit", "fish", "total", "value"}
_SHORT_FORMS = [
    ({"natural", "mortality"}, {"m"}),
    ({"proportion", "maturity"}, {"maturity"}),
    ({"standard", "error"}, {"se"}),
]


def _is_count(name: Name) -> bool:
    return "n" in name.meaning or (name.unit is not None and name.unit.kinds == ("count",))


def _means_the_same(header: str, column: str) -> bool:
    return parse_name(header).meaning == parse_name(column).meaning


def _is_short_for(header: str, column: str) -> bool:
    """'Peso' for a mean weight, 'Límite inferior' for the lower length, 'N° de lances' for hauls."""
    given, wanted = parse_name(header).meaning - _FILLERS, parse_name(column).meaning - _FILLERS
    if (given, wanted) in _SHORT_FORMS:
        return True
    if given in ({"lower"}, {"upper"}):
        return given <= wanted
    if "n" in given and len(given) > 1 and (_is_count(parse_name(column)) or not parse_name(column).unit):
        given, wanted = given - {"n"}, wanted - {"n"}
    if "weight" in given:
        # A total weight may be that of a whole class.
        given = (given - {"mean", "individual"}) | (parse_name(header).meaning - parse_name(column).meaning) & {"total"}
    return bool(given) and given in (wanted, wanted - {"mean"}, wanted - {"proportion"})


def _is_bare_count(header: str, column: str) -> bool:
    """'Frecuencia' or 'N° de ejemplares'. A lone 'N°' often numbers the rows."""
    given = parse_name(header).meaning
    is_specific = "fish" in given or {"frecuencia", "frequency"} & set(tokens(header))
    return bool(is_specific) and given <= {"n", "fish"} and _is_count(parse_name(column))


def _converts(header: str, column: str) -> bool:
    unit = parse_name(header).unit
    return unit is None or factor(unit, parse_name(column).unit) is not None


_TESTS: list[Callable[[str, str], bool]] = [
    str.__eq__,
    same,
    lambda header, column: _means_the_same(header, column) and _converts(header, column),
    lambda header, column: _is_short_for(header, column) and _converts(header, column),
    _is_bare_count,
    _means_the_same,
    _is_short_for,
]


def match_headers(headers: list[str], columns: Sequence[Column], settings: Settings) -> dict[str, list[int]]:
    """The places of the headers that fit each column best. More than one is for the caller to refuse."""
    free = {place: header for place, header in enumerate(headers) if header and len(header) < 200}
    found = {}
    for name, wanted in settings.columns.items():
        if isinstance(wanted, int):
            places = [wanted - 1] if wanted <= len(headers) else []
        else:
            places = [at for at in free if free[at] == wanted] or [at for at in free if same(free[at], wanted)]
        if places:
            found[name] = places
    for test in _TESTS:
        taken = {place for places in found.values() for place in places}
        fits = {
            column.name: [at for at, header in free.items() if at not in taken and test(header, column.name)]
            for column in columns
            if column.name not in found and column.name not in settings.columns
        }
        claims = [place for places in fits.values() for place in places]
        found |= {name: places for name, places in fits.items() if places and claims.count(places[0]) == 1}
    return found


def resembles(header: str, column: str) -> bool:
    given, wanted = parse_name(header).meaning, parse_name(column).meaning - {"mean"}
    return given >= wanted or SequenceMatcher(None, " ".join(tokens(header)), " ".join(tokens(column))).ratio() > 0.85


def unit_factor(column: Column, header: str, titles: list[str], settings: Settings, place: str) -> float:
    """What the file's values are multiplied by. ``titles`` may state a unit for a column whose header has none."""
    wanted, stated = parse_name(column.name).unit, settings.units.get(column.name)
    if isinstance(stated, int | float):
        return stated
    if stated is not None:
        unit = parse_unit(stated)
        if size := unit and factor(unit, wanted):
            return size
        raise InputError(f"{settings.origin}, units: '{stated}' cannot be converted to the unit of {column.name}.")
    if column.kind in ("text", "date") or column.name in ("year", "month") or same(header, column.name):
        return 1
    mend = f"State its unit, or a factor, with units = {{ {column.name} = ... }} in {settings.origin}."
    given = parse_name(header)
    if given.unit or given.remark:
        if size := given.unit and not given.remark and factor(given.unit, wanted):
            return size
        raise InputError(f"{place}: the unit of '{header}' cannot be converted to that of {column.name}. {mend}")
    for title in titles:
        if any(differs(parse_unit(text), wanted) for text in [*BRACKETS.findall(title), title.rpartition(" en ")[2]]):
            raise InputError(f"{place}: '{title}' gives another unit than that of {column.name}. {mend}")
    return 1


def differs(given: Unit | None, wanted: Unit | None) -> bool:
    return bool(given and wanted) and not math.isclose((given and factor(given, wanted)) or 1, 1)
