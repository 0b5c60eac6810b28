"""Evaluate steps once, record what they read, and reuse a stored value only where all of that is unchanged."""

import inspect
import os
import pickle
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from caleta._project import Project
from caleta.assessment._cache import Cache
from caleta.assessment._code import PACKAGE_FOLDER, Code
from caleta.assessment._steps import StepRecord, Trace, step_name
from caleta.errors import InputError, MethodError
from caleta.inputs._folder import DataFolder
from caleta.inputs._parameters import Parameter

_computing: ContextVar["Evaluator | None"] = ContextVar("computing", default=None)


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
        self._store, self._progress = store, progress
        self._frames = [_Frame()]
        # Values are kept pickled, so that no caller can alter what the next one gets.
        self._values: dict[tuple[Callable[..., Any], str], tuple[bytes, Trace]] = {}
        _watch_opened_files()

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
        self._progress(name)
        frame = _Frame()
        self._frames.append(frame)
        token = _computing.set(self)
        try:
            value = compute()
        except MethodError as error:
            raise InputError(f"{self.data.label}: {error} (step {name})") from error
        finally:
            _computing.reset(token)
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

    def _note_opened(self, path: Path) -> None:
        """A step that opens one of the user's files itself has an input that the record misses."""
        if path.is_relative_to(self.project.root) or path.is_relative_to(self.data.path):
            own = (self.project.scratch, PACKAGE_FOLDER, Path(sys.prefix))
            if path.suffix not in (".py", ".pyc") and "__pycache__" not in path.parts:
                self.reading.cacheable &= any(map(path.is_relative_to, own))


@cache
def _watch_opened_files() -> None:
    def hear(event: str, arguments: tuple[Any, ...]) -> None:
        evaluator = event == "open" and _computing.get()
        if evaluator and not evaluator.data.is_loading and not isinstance(arguments[0], int):
            evaluator._note_opened(Path(os.fsdecode(arguments[0])).resolve())

    sys.addaudithook(hear)
