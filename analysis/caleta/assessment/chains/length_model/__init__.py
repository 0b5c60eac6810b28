"""From catches, indices and lengths to status and catch at risk, through the statistical length model.

``inputs`` reads the data and ``options`` the model's settings; ``fit``, ``advice``, ``diagnostics`` and
``sensitivity`` hold the steps and results.
"""

from collections.abc import Callable, Mapping, Sequence

from caleta.assessment import Assessment, Run
from caleta.assessment.chains.length_model import advice, diagnostics, fit, inputs, options, sensitivity
from caleta.assessment.chains.length_model._chain import chain
from caleta.models.length_model import Control, LengthData

__all__ = ["LengthModelAssessment", "advice", "chain", "diagnostics", "fit", "inputs", "options", "sensitivity"]


class LengthModelAssessment(Assessment):
    """An assessment that includes the chain, and may feed it from its own steps.

    Parameters
    ----------
    *chains, settings, headline, codes
        As for ``Assessment``.
    data
        A function of the run that gives the model's data. By default they are read from the data folder.
    controls
        Starts, bounds and priors of the model's parameters, which model_parameters.csv overrides.
    """

    def __init__(
        self,
        *chains: Assessment,
        data: Callable[[Run], LengthData] = inputs.read_data,
        controls: Mapping[str, Control] | None = None,
        settings: Mapping[str, float | str] | None = None,
        headline: Sequence[str] = (),
        codes: Mapping[str, Mapping[int, str]] | None = None,
    ) -> None:
        super().__init__(chain, *chains, settings=settings, headline=headline, codes=codes)
        self.length_data = data
        self.length_controls = dict(controls or {})
