"""Length cohort analysis: one equilibrium pseudo-cohort followed back from its largest class (Jones 1984).

``catch`` is the annual catch in numbers by class and ``duration`` the years spent in each. An infinite last duration
makes that class a plus group.
"""

from dataclasses import dataclass

import numpy as np

from caleta._arrays import Array, ArrayLike, floats
from caleta.biology.survival import CohortStep, abundance_before, baranov_catch, exploitation_rate
from caleta.errors import MethodError
from caleta.fishery.selectivity import logistic
from caleta.fitting.least_squares import LeastSquaresFit, fit_least_squares

__all__ = [
    "JonesFit",
    "LengthCohort",
    "SelectivityFit",
    "cohort_at_fishing_mortality",
    "fit_jones",
    "fit_selectivity",
    "jones_cohort",
]


@dataclass(frozen=True)
class LengthCohort:
    """By class, on the last axis: numbers entering each year, numbers in the sea, F, and the catch that F implies.

    ``mean_abundance`` counts everything that enters the last class until it dies, even where that class is finite.
    """

    abundance: Array
    mean_abundance: Array
    fishing_mortality: Array
    predicted_catch: Array


@dataclass(frozen=True)
class SelectivityFit:
    """A cohort with F = ``full_f`` times a logistic ``selectivity``."""

    l50: float
    slope: float
    full_f: float
    selectivity: Array
    cohort: LengthCohort
    fit: LeastSquaresFit


@dataclass(frozen=True)
class JonesFit:
    """A cohort with F = ``full_f`` times ``selectivity``, which is free in each class and may exceed 1."""

    full_f: float
    selectivity: Array
    cohort: LengthCohort


def jones_cohort(
    catch: ArrayLike, duration: ArrayLike, natural_mortality: float, terminal_f_over_z: float, step: CohortStep = "pope"
) -> LengthCohort:
    """The classical analysis: F is free in each class, and F/Z is assumed in the last."""
    catch, duration = floats(catch), floats(duration)
    if not 0 < terminal_f_over_z < 1:
        raise MethodError(f"The terminal F/Z must lie between 0 and 1, not {terminal_f_over_z:g}.")
    if not catch[-1] > 0:
        raise MethodError("The last length class must hold some catch: the analysis starts from it.")
    terminal_f = natural_mortality * terminal_f_over_z / (1 - terminal_f_over_z)
    abundance = _back_calculate(catch, duration, floats(natural_mortality), floats(terminal_f), step)
    natural_deaths = -np.diff(abundance) - catch[:-1]
    fishing_mortality = np.append(natural_mortality * catch[:-1] / natural_deaths, terminal_f)
    return _complete(abundance, fishing_mortality, floats(natural_mortality), duration)


def fit_jones(
    catch: ArrayLike, duration: ArrayLike, natural_mortality: float, terminal_f_over_z: float, step: CohortStep = "pope"
) -> JonesFit:
    """As ``jones_cohort``. The full F is the mean from the modal class on, weighted by mean abundance."""
    cohort = jones_cohort(catch, duration, natural_mortality, terminal_f_over_z, step)
    recruited = slice(np.argmax(floats(catch)), None)
    full_f = float(np.average(cohort.fishing_mortality[recruited], weights=cohort.mean_abundance[recruited]))
    return JonesFit(full_f, cohort.fishing_mortality / full_f, cohort)


def cohort_at_fishing_mortality(
    catch: ArrayLike,
    duration: ArrayLike,
    natural_mortality: ArrayLike,
    fishing_mortality: ArrayLike,
    step: CohortStep = "maccall",
) -> LengthCohort:
    """Numbers from the observed catch, with F given in every class.

    An array of natural mortalities gives one cohort for each, along a first axis.
    """
    catch, duration, fishing_mortality = floats(catch), floats(duration), floats(fishing_mortality)
    abundance = _back_calculate(catch, duration, floats(natural_mortality), fishing_mortality[-1], step)
    return _complete(abundance, fishing_mortality, floats(natural_mortality)[..., None], duration)


def fit_selectivity(
    midpoint: ArrayLike, catch: ArrayLike, duration: ArrayLike, natural_mortality: float, step: CohortStep = "maccall"
) -> SelectivityFit:
    """Fit a logistic selectivity and the full F to the catch in numbers, by unweighted least squares.

    Growth and M are held: one length composition cannot tell them from F.
    """
    midpoint, catch = floats(midpoint), floats(catch)
    if np.count_nonzero(catch) < 4:
        raise MethodError("Fitting selectivity and F needs catch in at least 4 length classes.")

    def cohort(parameters: Array) -> LengthCohort:
        l50, slope, full_f = parameters
        fishing_mortality = full_f * logistic(midpoint, l50, slope)
        return cohort_at_fishing_mortality(catch, duration, natural_mortality, fishing_mortality, step)

    # The slope is started and bounded per class, so that the unit of length does not matter.
    width = float(np.median(np.diff(midpoint)))
    half_retained = midpoint[np.argmax(catch >= catch.max() / 2)]
    fit = fit_least_squares(
        lambda parameters: cohort(parameters).predicted_catch - catch,
        {"l50": (midpoint[0], midpoint[-1]), "slope": (0.02 / width, 40 / width), "full_f": (0.001, 20.0)},
        [(half_retained, 2 / width, full_f) for full_f in (0.2, 0.5, 1.5)],
    )
    l50, slope, full_f = fit.estimates.values()
    return SelectivityFit(l50, slope, full_f, logistic(midpoint, l50, slope), cohort(floats([l50, slope, full_f])), fit)


def _back_calculate(
    catch: Array, duration: Array, natural_mortality: Array, terminal_f: Array, step: CohortStep
) -> Array:
    abundance = [catch[-1] / exploitation_rate(terminal_f, natural_mortality, duration[-1])]
    for caught, years in zip(catch[-2::-1], duration[-2::-1], strict=True):
        abundance.append(abundance_before(abundance[-1], caught, natural_mortality, years, step))
    return np.stack(abundance[::-1], axis=-1)


def _complete(abundance: Array, fishing_mortality: Array, natural_mortality: Array, duration: Array) -> LengthCohort:
    mean_abundance = -np.diff(abundance, append=0.0) / (fishing_mortality + natural_mortality)
    predicted = baranov_catch(abundance, fishing_mortality, natural_mortality, duration)
    return LengthCohort(abundance, mean_abundance, fishing_mortality, predicted)
