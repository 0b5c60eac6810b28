"""Evaluate steps once, record what they read, and reuse a stored value only where all of that is unchanged."""

import inspect
import pickle
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from caleta._opened import files_opened
from caleta._project import Project
from caleta.assessment._cache import Cache
from caleta.assessment._code import PACKAGE_FOLDER, Code
from caleta.assessment._steps import StepRecord, Trace, step_name
from caleta.errors import InputError, MethodError
from caleta.inputs._folder import DataFolder
from caleta.inputs._parameters import Parameter
from caleta.inputs._schema import Schema

if TYPE_CHECKING:
    import pandas as pd


class Evaluation(NamedTuple):
    value: Any
    name: str
    trace: Trace


@dataclass
class _Frame:
    """A step in progress: what it read itself, and what the steps under it read."""

    direct: Trace = field(default_factory=Trace)
    nested: Trace = field(default_factory=Trace)
    steps: dict[str, None] = field(default_factory=dict)


class Evaluator:
    def __init__(
        self,
        project: Project,
        data: DataFolder,
        parameters: Mapping[str, Parameter],
        code: Code,
        store: Cache | None,
        progress: Callable[[str], None],
    ) -> None:
        self.project, self.parameters, self.code = project, parameters, code
        self.data = replace(data, on_read=lambda name: self.reading.files.add(name))
        self._store, self.progress = store, progress
        self._frames = [_Frame()]
        # Values are kept pickled, so that no caller can alter what the next one gets.
        self._values: dict[tuple[Callable[..., Any], str], tuple[bytes, Trace]] = {}
        self._tables: dict[int, tuple[Schema, pd.DataFrame, Trace]] = {}

    @property
    def reading(self) -> Trace:
        """Where the step in progress notes its own reads."""
        return self._frames[-1].direct

    @contextmanager
    def tracing(self) -> Iterator[Trace]:
        """Gives what the steps that are asked for meanwhile read."""
        self._frames.append(_Frame())
        try:
            yield self._frames[-1].nested
        finally:
            self._frames.pop()

    def table(self, schema: Schema) -> "pd.DataFrame":
        """An input table, parsed once however many steps read it."""
        from caleta.inputs._tables import read_table

        if id(schema) not in self._tables:
            read = Trace()
            try:
                table = read_table(schema, replace(self.data, on_read=read.files.add), read.warnings.setdefault)
            finally:
                self.reading.absorb(read)
            # Holding the schema keeps its id from being reused.
            self._tables[id(schema)] = schema, table, read
        _, table, read = self._tables[id(schema)]
        self.reading.absorb(read)
        return table.reset_index(drop=True).copy()

    def evaluate(self, function: Callable[..., Any], details: str, compute: Callable[[], Any]) -> Evaluation:
        """One call of a step. ``details`` identifies its arguments and varied parameters."""
        name = step_name(function) + details
        if (function, details) not in self._values:
            key = f"{function.__module__}:{inspect.unwrap(function).__code__.co_firstlineno}:{name}"
            found = self._is_fingerprinted(function) and self._load(key)
            self._values[function, details] = found or self._save(key, *self._compute(function, name, compute))
        content, trace = self._values[function, details]
        self._frames[-1].nested.absorb(trace)
        self._frames[-1].steps[name] = None
        return Evaluation(pickle.loads(content), name, trace)

    def _compute(self, function: Callable[..., Any], name: str, compute: Callable[[], Any]) -> tuple[bytes, Trace]:
        self.progress(name)
        frame = _Frame()
        self._frames.append(frame)
        try:
            with files_opened() as opened:
                value = compute()
        except MethodError as error:
            raise InputError(f"{self.data.label}: {error} (step {name})") from error
        finally:
            frame.direct.cacheable &= not opened
            self._frames.pop()
            frame.nested.absorb(frame.direct)
            # Even after a failure: a caller that catches it depends on what caused it.
            self._frames[-1].nested.absorb(frame.nested)
        trace, direct = frame.nested, frame.direct
        trace.cacheable &= self._is_fingerprinted(function)
        files = tuple(sorted(file for file in direct.files if self.data.digest(file)))
        trace.records[name] = StepRecord(
            self._source(function), files, tuple(sorted(direct.parameters)), (*frame.steps,)
        )
        return pickle.dumps(value), trace

    # A step's entry lists the names that it last read. Its value is stored under the content of those names, so a value
    # that is found was computed from exactly today's inputs.

    def _load(self, key: str) -> tuple[bytes, Trace] | None:
        names = self._store and self._store.get(key)
        entry = self._store and names and self._store.get(self._content_key(key, *pickle.loads(names)))
        return pickle.loads(entry) if entry else None

    def _save(self, key: str, content: bytes, trace: Trace) -> tuple[bytes, Trace]:
        if self._store and trace.cacheable and self.code.is_running():
            names = sorted(trace.files), sorted(trace.parameters)
            self._store.put(self._content_key(key, *names), pickle.dumps((content, trace)))
            self._store.put(key, pickle.dumps(names))
        return content, trace

    def _content_key(self, key: str, files: list[str], parameters: list[str]) -> str:
        values = [(name, self.parameters[name].value if name in self.parameters else None) for name in parameters]
        return repr((key, [(name, self.data.digest(name)) for name in files], values))

    def _is_fingerprinted(self, function: Callable[..., Any]) -> bool:
        """False for closures and for steps written in a notebook or a script, whose code the fingerprint misses."""
        code = inspect.unwrap(function).__code__
        return not code.co_freevars and Path(code.co_filename).resolve() in self.code.digests

    def _source(self, function: Callable[..., Any]) -> str:
        code = inspect.unwrap(function).__code__
        path = Path(code.co_filename).resolve()
        packaged = path.is_relative_to(PACKAGE_FOLDER)
        shown = path.relative_to(PACKAGE_FOLDER.parent).as_posix() if packaged else self.project.display(path)
        return f"{shown}:{code.co_firstlineno}"
