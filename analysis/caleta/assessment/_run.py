"""A run: one assessment on one set of data and parameters."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from caleta._project import Project
from caleta.assessment._assessment import Assessment, Provider
from caleta.assessment._cache import Cache
from caleta.assessment._code import Code
from caleta.assessment._evaluator import Evaluation, Evaluator
from caleta.assessment._results import Result
from caleta.assessment._steps import describe_arguments
from caleta.errors import InputError, suggest
from caleta.inputs._folder import DataFolder
from caleta.inputs._parameters import Parameter, parse, read_parameters
from caleta.inputs._schema import Range, Schema

if TYPE_CHECKING:
    import pandas as pd

Option = TypeVar("Option", bound=str)


@dataclass(frozen=True)
class Run:
    """What a step reads its inputs from. ``run[key]`` is the value of a named result. See ``open_run``."""

    stock: str
    assessment: Assessment
    _evaluator: Evaluator = field(repr=False)
    _overrides: Mapping[str, float | str]
    _parameter_files: Sequence[str]
    _parameter_source: str
    _parameter_warnings: Sequence[str]
    _varied: Mapping[str, float | str] = field(default_factory=dict)

    def table(self, schema: Schema) -> "pd.DataFrame":
        """An input table, checked against its schema."""
        return self._evaluator.table(schema)

    def has(self, source: Schema | str) -> bool:
        """Whether the data hold an optional table, or a parameter of this name with a value."""
        from caleta.inputs._tables import has_table

        if isinstance(source, Schema):
            return has_table(source, self._evaluator.data, self.warn)
        parameter = self._find(source)
        return parameter is not None and parameter.value != ""

    def parameter(
        self,
        name: str,
        *,
        above: float | None = None,
        at_least: float | None = None,
        below: float | None = None,
        at_most: float | None = None,
        because: str = "",
    ) -> float:
        """A numeric parameter, within limits. ``because`` tells the user where a limit comes from."""
        parameter, limits = self._require(name), Range(above=above, at_least=at_least, below=below, at_most=at_most)
        if isinstance(parameter.value, str) or not limits.admits(parameter.value):
            expected = limits.describe() + (f" ({because})" if because else "")
            found = f"{parameter.value:.10g}" if isinstance(parameter.value, float) else parameter.value
            raise InputError(f"{parameter.origin}: expected {expected}, found '{found}'.")
        return parameter.value

    def integer(self, name: str, *, at_least: int | None = None, at_most: int | None = None) -> int:
        """A parameter that is a whole number."""
        value = self.parameter(name, at_least=at_least, at_most=at_most)
        if not value.is_integer():
            raise InputError(f"{self._require(name).origin}: expected a whole number, found '{value:g}'.")
        return int(value)

    def choice(self, name: str, options: Sequence[Option]) -> Option:
        """A parameter that is one of a few words."""
        parameter = self._require(name)
        for option in options:
            if parameter.value == option:
                return option
        raise InputError(f"{parameter.origin}: expected one of {', '.join(options)}, found '{parameter.value}'.")

    def vary(self, **parameters: float | str) -> "Run":
        """The same run with other values of some parameters, for a sensitivity analysis."""
        if unknown := [name for name in parameters if name not in self._evaluator.parameters]:
            raise self._missing(unknown[0])
        return replace(self, _varied={**self._varied, **{name: parse(value) for name, value in parameters.items()}})

    def warn(self, message: str) -> None:
        """Tell the user of something doubtful in the data. A cached step repeats its warnings."""
        self._evaluator.reading.warnings[message] = None

    def __getitem__(self, key: str) -> Any:
        return self._result(key).value

    def _result(self, key: str) -> Result:
        provider = self.assessment._provider(key)
        results = self._provided(provider).value if provider else {}
        if key not in results:
            raise InputError(
                f"{self.stock} has no result '{key}'.{suggest(key, results or self.assessment._providers)}"
            )
        return results[key]

    def _provided(self, provider: Provider) -> Evaluation:
        """The evaluation of a declared step, whose value holds its results by key."""
        function = provider.__wrapped__  # type: ignore[attr-defined]
        evaluation = self._evaluator.evaluate(function, self._details((), {}), lambda: function(self))
        # Added outside the cache, which knows the values of parameters and not the file that they came in.
        warnings = dict.fromkeys(self._parameter_warnings) | evaluation.trace.warnings
        return evaluation._replace(trace=replace(evaluation.trace, warnings=warnings))

    def _evaluate(self, function: Callable[..., Any], arguments: tuple[Any, ...], keywords: dict[str, Any]) -> Any:
        details = self._details(arguments, keywords)
        return self._evaluator.evaluate(function, details, lambda: function(self, *arguments, **keywords)).value

    def _details(self, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> str:
        called = f"({describe_arguments(arguments, keywords)})" if arguments or keywords else ""
        return called + (f" with {describe_arguments((), dict(self._varied))}" if self._varied else "")

    def _find(self, name: str) -> Parameter | None:
        if name in self._varied:
            return Parameter(self._varied[name], f"{name}, as a sensitivity run varies it")
        self._evaluator.reading.parameters.add(name)
        return self._evaluator.parameters.get(name)

    def _require(self, name: str) -> Parameter:
        if parameter := self._find(name):
            return parameter
        raise self._missing(name)

    def _missing(self, name: str) -> InputError:
        source = self._parameter_source
        return InputError(f"{source}, column name: expected a row for the parameter {name}, found none.")


def open_run(
    stock: str,
    *,
    project: Path | str | None = None,
    data: Path | str | None = None,
    overrides: Mapping[str, float | str] | None = None,
    cache: bool = True,
    progress: Callable[[str], None] | None = None,
) -> Run:
    """Load a stock's assessment. Nothing is computed until a result is asked for.

    Parameters
    ----------
    project
        Any folder inside the project; by default the working folder.
    data, overrides, cache
        As the options ``--data``, ``--set`` and ``--no-cache``.
    progress
        Called with the name of each step that has to be computed.
    """
    found = Project.find(Path(project) if project else None)
    code = Code.read(found.report_folder(stock))
    path = Path(data).resolve() if data else found.data_folder(stock)
    if not path.is_dir():
        raise InputError(f"{found.display(path)}: the data folder is missing.")

    assessment = getattr(code.module("assessment"), "assessment", None)
    if not isinstance(assessment, Assessment):
        raise InputError(f"reports/{stock}/assessment.py: expected a line such as `assessment = Assessment()`.")

    parameter_files: list[str] = []
    folder = DataFolder(path, found.display(path), parameter_files.append)
    warnings: list[str] = []
    parameters, source = read_parameters(folder, assessment.settings, overrides or {}, warnings.append)
    store = Cache(found.cache_folder(stock, code.fingerprint)) if cache else None
    evaluator = Evaluator(found, folder, parameters, code, store, progress or (lambda name: None))
    applied = {name: parameters[name].value for name in overrides or {}}
    return Run(stock, assessment, evaluator, applied, tuple(parameter_files), source, tuple(warnings))
