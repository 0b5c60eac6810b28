"""Steps: functions of a run whose values are remembered, together with what they read."""

import functools
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Concatenate, ParamSpec, TypeVar

if TYPE_CHECKING:
    from caleta.assessment._run import Run

Arguments = ParamSpec("Arguments")
Value = TypeVar("Value")


def step(function: Callable[Concatenate["Run", Arguments], Value]) -> Callable[Concatenate["Run", Arguments], Value]:
    """Make a function of a run lazy and cached.

    It must get all its inputs through the run or from other steps, and seed its own random draws. Further arguments
    may be text, numbers, None or tuples of them. Every caller receives its own copy of the value.
    """

    @functools.wraps(function)
    def call(run: "Run", /, *arguments: Any, **keywords: Any) -> Any:
        return run._evaluate(function, arguments, keywords)

    return call


@dataclass(frozen=True)
class StepRecord:
    """Where a step is written, and what it read itself."""

    source: str
    files: tuple[str, ...]
    parameters: tuple[str, ...]
    steps: tuple[str, ...]


@dataclass
class Trace:
    """What a step read, directly or through other steps."""

    files: set[str] = field(default_factory=set)
    parameters: set[str] = field(default_factory=set)
    records: dict[str, StepRecord] = field(default_factory=dict)
    warnings: dict[str, None] = field(default_factory=dict)
    cacheable: bool = True

    def absorb(self, other: "Trace") -> None:
        self.files |= other.files
        self.parameters |= other.parameters
        self.records |= other.records
        self.warnings |= other.warnings
        self.cacheable &= other.cacheable


def step_name(function: Callable[..., Any]) -> str:
    return f"{function.__module__.rpartition('.')[2]}.{function.__qualname__}"


def describe_arguments(arguments: tuple[Any, ...], keywords: dict[str, Any]) -> str:
    """Text that identifies a step's arguments exactly."""
    return ", ".join([*map(_literal, arguments), *(f"{name}={_literal(keywords[name])}" for name in sorted(keywords))])


def _literal(value: Any) -> str:
    if isinstance(value, tuple):
        return f"({', '.join(map(_literal, value))})"
    if getattr(value, "ndim", None) == 0:
        value = value.item()
    if value is None or isinstance(value, str | int | float):
        return repr(value)
    raise TypeError(f"A step's arguments must be text, numbers, None or tuples of them, not {type(value).__name__}.")
