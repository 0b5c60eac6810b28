"""Whether a fit can be trusted."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, TypeAlias

__all__ = ["Health", "Problem", "ProblemKind"]

ProblemKind: TypeAlias = Literal[
    "not_converged", "gradient", "bound", "singular", "correlation", "poorly_determined", "misfit", "outlier"
]


@dataclass(frozen=True)
class Problem:
    """One failed check, and the parameters or series that it concerns."""

    kind: ProblemKind
    subjects: tuple[str, ...] = ()


@dataclass(frozen=True)
class Health:
    problems: tuple[Problem, ...] = ()

    @property
    def ok(self) -> bool:
        return not self.problems

    def adding(self, problems: Iterable[Problem]) -> "Health":
        return Health((*self.problems, *problems))
