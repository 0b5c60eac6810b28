"""Jones's length cohort analysis as one fishing mortality and a pattern, which is what a yield curve needs."""

from dataclasses import dataclass

import numpy as np

from caleta._arrays import Array, ArrayLike, floats
from caleta.biology.survival import CohortStep
from caleta.models.length_cohort import LengthCohort, jones_cohort


@dataclass(frozen=True)
class JonesFit:
    """A cohort with F = ``full_f`` times ``selectivity``, which is free in each class and may exceed 1."""

    full_f: float
    selectivity: Array
    cohort: LengthCohort


def fit_jones(
    catch: ArrayLike, duration: ArrayLike, natural_mortality: float, terminal_f_over_z: float, step: CohortStep = "pope"
) -> JonesFit:
    """As ``jones_cohort``. The full F is the mean from the modal class on, weighted by mean abundance."""
    cohort = jones_cohort(catch, duration, natural_mortality, terminal_f_over_z, step)
    recruited = slice(np.argmax(floats(catch)), None)
    full_f = float(np.average(cohort.fishing_mortality[recruited], weights=cohort.mean_abundance[recruited]))
    return JonesFit(full_f, cohort.fishing_mortality / full_f, cohort)
