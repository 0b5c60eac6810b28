"""From catch at age and abundance indices to status, next year's catch and its risk, through a tuned VPA.

``chain`` reads the standard files. A report that builds its stock or its tuning in another way gets the
same advice and diagnostics from ``VpaAssessment``.
"""

from typing import Any

from caleta.assessment import Assessment
from caleta.assessment.chains._vpa import diagnostics, forecast, inputs, population, reference
from caleta.assessment.chains._vpa.inputs import AgeStock, complete
from caleta.assessment.chains._vpa.population import (
    Sources,
    exploitation_rates,
    last_year,
    trajectory,
    trajectory_results,
    tuned,
    tuning_results,
)
from caleta.assessment.chains._vpa.reference import excess_pct, per_recruit, stock_and_recruits

__all__ = [
    "AgeStock",
    "Sources",
    "VpaAssessment",
    "chain",
    "complete",
    "excess_pct",
    "exploitation_rates",
    "last_year",
    "per_recruit",
    "stock_and_recruits",
    "trajectory",
    "trajectory_results",
    "tuned",
    "tuning_results",
]


_ADVICE = population.chain, diagnostics.chain, reference.chain, forecast.chain

chain = Assessment(*_ADVICE, settings=inputs.SETTINGS)
chain.results("vpa")(population.standard_results)


class VpaAssessment(population.WithSources):
    """The chain on a report's own ``Sources``. Options are those of ``Assessment``.

    It leaves out the ``vpa.*`` results, so that the report can name its runs with ``trajectory_results``.
    """

    def __init__(self, sources: Sources, *chains: Assessment, **options: Any) -> None:
        super().__init__(*_ADVICE, *chains, **options)
        self.sources = sources
