"""From catches, indices and lengths to status and catch at risk, through the statistical length model.

``inputs`` reads the data and ``options`` the model's settings; ``fit``, ``advice``, ``diagnostics`` and
``sensitivity`` hold the steps and results.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

from caleta.assessment import Assessment, Run
from caleta.assessment.chains.length_model import advice, diagnostics, fit, inputs, options, sensitivity
from caleta.assessment.chains.length_model._chain import chain
from caleta.biology.growth import VonBertalanffy
from caleta.models.length_model import Control, LengthData

__all__ = ["LengthModelAssessment", "advice", "chain", "diagnostics", "fit", "inputs", "options", "sensitivity"]


_Value = TypeVar("_Value")


class LengthModelAssessment(Assessment):
    """An assessment that includes the chain, and may feed it from its own steps.

    Parameters
    ----------
    *chains, settings, headline, codes
        As for ``Assessment``.
    data
        A function of the run that gives the model's data. By default they are read from the data folder.
    growth
        A function of the run that gives the curve behind ``linf`` and ``k``, wherever those parameters have no value.
    unread
        Parameters that ``data`` and ``growth`` never read. Runs that vary only these do not compute them again.
    omit
        Prefixes of the chain's results that the report does without, such as ``"profile"``.
    controls
        Starts, bounds and priors of the model's parameters, which model_parameters.csv overrides.
    """

    def __init__(
        self,
        *chains: Assessment,
        data: Callable[[Run], LengthData] = inputs.read_data,
        growth: Callable[[Run], VonBertalanffy] | None = None,
        unread: Sequence[str] = (),
        omit: Sequence[str] = (),
        controls: Mapping[str, Control] | None = None,
        settings: Mapping[str, float | str] | None = None,
        headline: Sequence[str] = (),
        codes: Mapping[str, Mapping[int, str]] | None = None,
    ) -> None:
        settings = {**dict.fromkeys(("linf", "k") if growth else (), ""), **(settings or {})}
        super().__init__(chain, *chains, settings=settings, headline=headline, codes=codes)
        for prefix in omit:
            del self._providers[prefix]
        self.length_data = _sharing(data, unread)
        self.length_growth = growth and _sharing(growth, unread)
        self.length_controls = dict(controls or {})


def _sharing(function: Callable[[Run], _Value], unread: Sequence[str]) -> Callable[[Run], _Value]:
    def shared(run: Run) -> _Value:
        return function(
            replace(run, _varied={name: value for name, value in run._varied.items() if name not in unread})
        )

    return shared
