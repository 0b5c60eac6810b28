"""The definition of an assessment: which step gives which results."""

import functools
from collections.abc import Callable, Mapping, Sequence
from fnmatch import fnmatchcase
from typing import TYPE_CHECKING, TypeAlias

from caleta.assessment._results import Result, Results, expand
from caleta.assessment._steps import step

if TYPE_CHECKING:
    from caleta.assessment._run import Run

Provider: TypeAlias = Callable[["Run"], dict[str, Result]]


class Assessment:
    """A stock's named results. Each ``reports/<stock>/assessment.py`` defines one, called ``assessment``.

    Parameters
    ----------
    *chains
        Standard chains whose results and settings this one includes.
    settings
        Parameters with a default, which a row of parameters.csv or ``--set`` overrides.
    headline
        Keys of the status and the recommendation, in the order in which a reader wants them.
    codes
        For each result that is a code, what its values mean, in English. The key of a series stands for its entries,
        and ``*`` in a key for any text.
    """

    def __init__(
        self,
        *chains: "Assessment",
        settings: Mapping[str, float | str] | None = None,
        headline: Sequence[str] = (),
        codes: Mapping[str, Mapping[int, str]] | None = None,
    ) -> None:
        self.settings: dict[str, float | str] = {}
        self.codes: dict[str, Mapping[int, str]] = {}
        self._providers: dict[str, Provider] = {}
        for chain in chains:
            self.settings |= chain.settings
            self.codes |= chain.codes
            self._providers |= chain._providers
        self.settings |= settings or {}
        self.codes |= codes or {}
        self.headline: tuple[str, ...] = tuple(headline or (key for chain in chains for key in chain.headline))

    def results(self, *prefixes: str) -> Callable[[Callable[["Run"], Results]], Provider]:
        """Declare the step that gives the results whose keys start with these prefixes.

        A key belongs to its longest declared prefix, so asking for it runs that step alone.
        """

        def declare(function: Callable[["Run"], Results]) -> Provider:
            @functools.wraps(function)
            def named(run: "Run") -> dict[str, Result]:
                results = dict(expand(function(run)))
                for key in results:
                    if self._provider(key) is not provider:
                        raise KeyError(f"{function.__name__} gives '{key}', which is outside its prefixes {prefixes}.")
                return results

            provider = step(named)
            self._providers |= dict.fromkeys(prefixes, provider)
            return provider

        return declare

    def _meaning(self, key: str, code: int) -> str | None:
        """By the key's own codes, or else by the last pattern declared that matches it."""
        if key in self.codes:
            return self.codes[key].get(code)
        for pattern in reversed(self.codes):
            if fnmatchcase(key.partition("[")[0], pattern):
                return self.codes[pattern].get(code)
        return None

    def _provider(self, key: str) -> Provider | None:
        prefix = key if key in self._providers else key.partition("[")[0]
        while prefix and prefix not in self._providers:
            prefix = prefix.rpartition(".")[0]
        return self._providers.get(prefix)
