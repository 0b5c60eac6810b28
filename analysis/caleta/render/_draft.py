"""What the HTML draft says of each number: where it comes from, and what it was in an earlier draft.

All of it travels in the Markdown, as attributes named ``review-…``, so that every way of running Quarto carries it too.
"""

import json
import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from types import CodeType, FrameType
from typing import Any

from caleta._sources import digest
from caleta.assessment import Run
from caleta.assessment._record import read_record
from caleta.assessment._steps import Trace
from caleta.display import Markdown
from caleta.display._numbers import is_missing
from caleta.display._text import attributes
from caleta.render._plain import plain

_REVIEW_ATTRIBUTE = re.compile(r' review-\w+="[^"]*"')
_SOURCES = re.compile(r'( review-sources="\w+)[^"]*')
_CELL_BORDER = re.compile(r"(?<!\\)\|")
_ABSENT: Any = object()


class Traced(Markdown):
    """A number that is plain inside a string, and carries its origin when printed on its own."""

    marked: str

    def _repr_markdown_(self) -> str:
        return self.marked


class Draft:
    """``printed`` goes into results.json, for a later draft to compare itself with."""

    def __init__(self, run: Run, against: str | None) -> None:
        self.printed: dict[str, dict[str, Any]] = {"numbers": {}, "tables": {}, "wordings": {}}
        self._run = run
        self._old = read_record(Path(against), run.stock) if against else None
        self._reads: tuple[CodeType | None, list[str]] = (None, [])
        self._occurrences: Counter[str] = Counter()

    def result(self, key: str, show: Callable[[Any], str]) -> Markdown:
        """A named result, as ``show`` words its value."""
        result = self._run._result(key)
        old = self._old["results"].get(key, {"value": _ABSENT})["value"] if self._old else result.value
        return _span(result.value, old, show, key=key, review_unit=result.unit, review_sources=self._sources([key]))

    def parameter(self, name: str, unit: str, show: Callable[[Any], str]) -> Markdown:
        value = self._run.parameter(name)
        old = self._old["parameters"].get(name, _ABSENT) if self._old and "parameters" in self._old else value
        sources = _encode({"parameters": {name: value}})
        return _traced(show(value), _span(value, old, show, key=name, review_unit=unit, review_sources=sources))

    def note_read(self, key: str, caller: FrameType) -> None:
        if self._reads[0] is not caller.f_code:
            self._reads = caller.f_code, []
        self._reads[1].append(key)

    def derived(self, value: Any, unit: str, show: Callable[[Any], str], caller: FrameType) -> Markdown:
        """A number that an expression of the text computes. A later draft knows it by that expression."""
        value = None if is_missing(value) else value.item() if hasattr(value, "item") else value
        code, keys = caller.f_code, [*dict.fromkeys(self._reads[1] if self._reads[0] is caller.f_code else [])]
        self._reads = None, []
        variables = [caller.f_globals[name] for name in code.co_names if name in caller.f_globals]
        words = [word for word in (*code.co_consts, *variables) if isinstance(word, str)]
        expression = digest(repr((code.co_names, words)).encode())[:12]
        self._occurrences[expression] += 1
        name = f"{expression}-{self._occurrences[expression]}"
        self.printed["numbers"][name] = value
        old = self._old["draft"]["numbers"].get(name, _ABSENT) if self._old and "draft" in self._old else value
        # Its inputs are known only where it reads nothing but results.
        is_traced = not {"run", "step"} & {*code.co_names} and all(
            isinstance(variable, str) or hasattr(variable, "_draft") for variable in variables
        )
        sources = self._sources(keys, results=keys) if is_traced else _encode({"results": keys})
        return _traced(show(value), _span(value, old, show, review_unit=unit, review_sources=sources))

    def table(self, label: str, markdown: str, stub: int) -> str:
        """The table, with each cell marked that differs from the one with the same headings in the earlier draft."""
        lines = markdown.split("\n")
        rows = [line for line in lines if line.startswith("|")]
        self.printed["tables"][label] = rows
        if not self._old or label not in self._old.get("draft", {}).get("tables", {}):
            return markdown
        old = {place: cell for row in _cells(self._old["draft"]["tables"][label], stub) for place, cell in row}
        marked = [
            [cell if old.get(place) == cell else _changed(cell, old.get(place, "")) for place, cell in row]
            for row in _cells(rows, stub)
        ]
        return "\n".join([*rows[:2], *(f"| {' | '.join(row)} |" for row in marked), *lines[len(rows) :]])

    def _sources(self, keys: Iterable[str], **more: Any) -> str:
        trace, steps = Trace(), []
        for provider in filter(None, map(self._run.assessment._provider, keys)):
            _, name, read = self._run._provided(provider)
            trace.absorb(read)
            steps.append(f"{name} ({read.records[name].source})")
        evaluator = self._run._evaluator
        given = sorted(trace.parameters & evaluator.parameters.keys())
        files = sorted(filter(evaluator.data.digest, trace.files))
        parameters = {name: evaluator.parameters[name].value for name in given}
        return _encode({"steps": [*dict.fromkeys(steps)], "files": files, "parameters": parameters, **more})


def lighten(markdown: str, target: str) -> str:
    """Pandoc reads attributes slowly, so spare it those that the format ignores, and repeats of a number's sources."""
    if target != "html":
        return _REVIEW_ATTRIBUTE.sub("", markdown)
    seen: set[str] = set()

    def once(found: re.Match[str]) -> str:
        is_repeat = found[1] in seen
        seen.add(found[1])
        return found[1] if is_repeat else found[0]

    return _SOURCES.sub(once, markdown)


def _encode(sources: dict[str, Any]) -> str:
    """A short name for these sources, then their JSON."""
    text = json.dumps(sources, ensure_ascii=False)
    return f"{digest(text.encode())[:10]} {text}"


def _span(value: Any, old: Any, show: Callable[[Any], str], **details: str) -> Markdown:
    text = show(value)
    # A change that the printed digits do not show is not marked.
    if old is _ABSENT or (old != value and show(old) != text):
        details["review_old"] = "" if old is _ABSENT else plain(show(old))
    return Markdown(f"[{text}]{{.result {attributes(**details, review_value='–' if value is None else value)}}}")


def _traced(text: str, marked: str) -> Traced:
    number = Traced(text)
    number.marked = marked
    return number


def _changed(cell: str, old: str) -> str:
    return f"[{cell}]{{.cell-value {attributes(review_old=plain(old))}}}"


def _cells(rows: Sequence[str], stub: int) -> list[list[tuple[Any, str]]]:
    """Each cell of the body, with the headings of its row and column."""
    split = [[cell.strip() for cell in _CELL_BORDER.split(row)[1:-1]] for row in rows]
    columns, body = _numbered(split[0] if split else []), split[2:]
    headings = _numbered(tuple(row[:stub]) for row in body)
    return [
        [((heading, column), cell) for column, cell in zip(columns, row, strict=False)]
        for heading, row in zip(headings, body, strict=True)
    ]


def _numbered(headings: Iterable[Any]) -> list[tuple[Any, int]]:
    """Tell equal headings apart by their order."""
    seen: Counter[Any] = Counter()
    numbered = []
    for heading in headings:
        seen[heading] += 1
        numbered.append((heading, seen[heading]))
    return numbered
