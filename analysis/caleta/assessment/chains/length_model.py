"""From catches, indices and lengths to status and catch at risk, through the statistical length model."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

from caleta.assessment import Assessment, Run
from caleta.assessment.chains._length_model._chain import chain
from caleta.assessment.chains._length_model.advice import (
    REFERENCE_FRAMEWORK,
    framework,
    per_recruit_years,
    spr_results,
    status_results,
    unfished,
)
from caleta.assessment.chains._length_model.diagnostics import jittered
from caleta.assessment.chains._length_model.fit import base_fit, optima, parameter_results, series_results
from caleta.assessment.chains._length_model.inputs import (
    ACOUSTIC_BIOMASS,
    SURVEY,
    model_data,
    read_biology,
    read_catch,
    read_composition,
    read_data,
    read_indices,
)
from caleta.assessment.chains._length_model.options import model_options
from caleta.assessment.chains._length_model.sensitivity import advice_if_any, sensitivity_results, summary_results
from caleta.biology.growth import VonBertalanffy
from caleta.models.length_model import Control, LengthData

__all__ = [
    "ACOUSTIC_BIOMASS",
    "REFERENCE_FRAMEWORK",
    "SURVEY",
    "LengthModelAssessment",
    "advice_if_any",
    "base_fit",
    "chain",
    "framework",
    "jittered",
    "model_data",
    "model_options",
    "optima",
    "parameter_results",
    "per_recruit_years",
    "read_biology",
    "read_catch",
    "read_composition",
    "read_data",
    "read_indices",
    "sensitivity_results",
    "series_results",
    "spr_results",
    "status_results",
    "summary_results",
    "unfished",
]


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
        data: Callable[[Run], LengthData] = read_data,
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
