"""What differs between two results.json."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

from caleta.display._numbers import CALENDAR_YEAR

Record: TypeAlias = dict[str, Any]

# Another processor or linear-algebra library moves the last digits at which an optimiser stops.
RELATIVE_TOLERANCE = 1e-5
ABSOLUTE_TOLERANCE = 1e-9
ABSENT: Any = object()
"""The value of a name that one of the two files lacks."""


@dataclass(frozen=True)
class Change:
    name: str
    old: Any
    new: Any

    @property
    def fraction(self) -> float | None:
        """The change relative to the old value, where both are numbers and that one is not as good as zero."""
        if not all(isinstance(value, int | float) for value in (self.old, self.new)):
            return None
        return (self.new - self.old) / abs(self.old) if abs(self.old) > ABSOLUTE_TOLERANCE else None


@dataclass(frozen=True)
class Comparison:
    """Where a file holds one chapter's results, only what both files have is compared."""

    old: Record
    new: Record
    tolerance: float = RELATIVE_TOLERANCE

    @property
    def is_partial(self) -> bool:
        return self.old.get("chapter") != self.new.get("chapter")

    def results(self) -> list[Change]:
        """Those that moved: codes first, then by relative change, and last those whose change has no size."""
        values = [{key: result["value"] for key, result in side["results"].items()} for side in (self.old, self.new)]
        moved = [change for change in _changes(*values, shared=self.is_partial) if not self._agrees(change)]
        return sorted(moved, key=lambda change: (not self.is_label(change.name), -abs(change.fraction or 0)))

    def is_label(self, key: str) -> bool:
        """Whether a result is a number that names something, so that a percentage of it means nothing."""
        result = self.new["results"].get(key, {})
        return "meaning" in result or result.get("unit") in ("code", "flag", CALENDAR_YEAR)

    def changes(self, field: str) -> list[Change]:
        """In ``inputs``, ``parameters``, ``versions`` or ``code``; none where a file lacks the field."""
        if field not in self.old or field not in self.new:
            return []
        if field != "inputs":
            return _changes(self.old[field], self.new[field], shared=False)
        # Only a build knows the files that tables and figures alone read.
        both = all("exhibit_inputs" in side for side in (self.old, self.new))
        files = (side["inputs"] | (side["exhibit_inputs"] if both else {}) for side in (self.old, self.new))
        return _changes(*files, shared=self.is_partial)

    def units(self) -> list[Change]:
        units = [
            {key: result["unit"] for key, result in side["results"].items() if "unit" in result}
            for side in (self.old, self.new)
        ]
        return _changes(*units, shared=True)

    def causes(self, key: str) -> list[str]:
        """The changed parameters and files that a result depends on."""
        read = _read_by(self.old, key) | _read_by(self.new, key)
        return [
            change.name
            for field, kind in (("parameters", "parameters"), ("inputs", "files"))
            for change in self.changes(field)
            if (kind, change.name) in read
        ]

    def broken_guards(self) -> list[dict[str, Any]]:
        """Guarded paragraphs that fail now, and did not before."""
        failed = {guard["claim"] for guard in self.old.get("guards", []) if not guard["holds"]}
        return [guard for guard in self.new.get("guards", []) if not guard["holds"] and guard["claim"] not in failed]

    def differs(self) -> bool:
        inputs = self.changes("inputs") or self.changes("parameters")
        return bool(self.results() or self.units() or inputs or self.broken_guards())

    def _agrees(self, change: Change) -> bool:
        numbers = all(isinstance(value, int | float) for value in (change.old, change.new))
        counts = all(isinstance(value, int) for value in (change.old, change.new))
        if counts or not numbers:
            return False
        return math.isclose(change.old, change.new, rel_tol=self.tolerance, abs_tol=ABSOLUTE_TOLERANCE)


def _changes(old: Mapping[str, Any], new: Mapping[str, Any], *, shared: bool) -> list[Change]:
    names = [name for name in {**old, **new} if not shared or (name in old and name in new)]
    pairs = [Change(name, old.get(name, ABSENT), new.get(name, ABSENT)) for name in names]
    return [change for change in pairs if change.old != change.new]


def _read_by(record: Record, key: str) -> set[tuple[str, str]]:
    steps, pending, read = dict(record.get("steps", {})), [record["results"].get(key, {}).get("step")], set()
    while pending:
        if step := steps.pop(pending.pop(), None):
            read |= {(kind, name) for kind in ("files", "parameters") for name in step[kind]}
            pending += step["steps"]
    return read
