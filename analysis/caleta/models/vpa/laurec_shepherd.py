"""Tuning of a VPA to fishing effort with constant catchability (Laurec and Shepherd 1983, Pope and Shepherd 1985)."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from caleta._arrays import Array, floats
from caleta.errors import MethodError
from caleta.fitting.health import Health, Problem
from caleta.models.vpa.core import Vpa, VpaModel
from caleta.models.vpa.indices import catch_share

__all__ = ["Fleet", "LaurecShepherdFit", "laurec_shepherd"]

_LOWEST_F, _HIGHEST_F = 1e-6, 10.0


@dataclass(frozen=True)
class Fleet:
    """Effort by year, and the fleet's catch by year and age. Without a catch, the effort stands for all fleets."""

    effort: pd.Series
    catch: pd.DataFrame | None = None


@dataclass(frozen=True)
class LaurecShepherdFit:
    """``log_q`` and its standard deviation (divisor n - 1) have fleets as rows and ages as columns."""

    vpa: Vpa
    log_q: pd.DataFrame
    sd_log_q: pd.DataFrame
    iterations: int
    health: Health


def laurec_shepherd(
    model: VpaModel,
    fleets: Mapping[str, Fleet],
    window: int,
    *,
    initial_f: float = 0.3,
    tolerance: float = 1e-8,
    most_iterations: int = 1000,
) -> LaurecShepherdFit:
    """Iterate the last year's F until it equals recent catchability times effort.

    Catchability at each age is the geometric mean of partial F over effort in the last ``window`` years, before the
    final one, in which the fleet has both effort and catch. Several fleets are combined as the mean of their ln F,
    weighted by the inverse of the variance of ln q. An age that no fleet caught in the final year takes its mean F in
    the window, and is reported as poorly determined.
    """
    # Arrays are by fleet, year and age.
    shares = np.stack([catch_share(model, fleet.catch) for fleet in fleets.values()])
    efforts = np.stack([floats(fleet.effort.reindex(model.years)) for fleet in fleets.values()])[..., None]
    usable = (shares > 0) & (efforts > 0) & (floats(model.catch) > 0)
    past = _in_window(usable, window)
    # Several fleets are weighted by a variance, which takes two years.
    fewest = min(len(fleets), 2)
    tunes = usable[:, -1] & (past.sum(axis=1) >= fewest)
    tuned = tunes.any(axis=0)
    if not tuned.any():
        raise MethodError(
            f"No fleet can tune the VPA: one needs effort and catch in {model.years[-1]}, and in {fewest} or more "
            f"earlier years within a window of {window}."
        )
    log_rate = np.log(np.divide(shares, efforts, out=np.ones_like(shares), where=usable))

    terminal, change, iterations = np.full(len(model.ages), initial_f), np.inf, 0
    while change >= tolerance and iterations < most_iterations:
        fishing = model.run(terminal).fishing_mortality
        log_q, variance = _moments(log_rate + np.log(np.where(fishing > 0, fishing, 1)), past)
        weights = np.where(tunes, 1 / np.fmax(variance, 1e-12), 0)
        log_f = np.nansum(weights * (log_q - log_rate[:, -1]), axis=0) / np.where(tuned, weights.sum(axis=0), 1)
        proposed = np.where(tuned, np.exp(log_f), fishing[-window - 1 : -1].mean(axis=0))
        previous, terminal = terminal, np.clip(proposed, _LOWEST_F, _HIGHEST_F)
        change, iterations = np.abs(terminal - previous).max(), iterations + 1

    problems = [Problem("not_converged")] if change >= tolerance else []
    if stuck := [f"F[{age}]" for age, f in zip(model.ages, terminal, strict=True) if f in (_LOWEST_F, _HIGHEST_F)]:
        problems.append(Problem("bound", tuple(stuck)))
    if not tuned.all():
        problems.append(Problem("poorly_determined", tuple(f"F[{age}]" for age in model.ages[~tuned])))
    mean, spread = (pd.DataFrame(part, index=list(fleets), columns=model.ages) for part in (log_q, np.sqrt(variance)))
    return LaurecShepherdFit(model.run(terminal), mean, spread, iterations, Health(tuple(problems)))


def _in_window(usable: np.ndarray, window: int) -> np.ndarray:
    """For each fleet and age, the last ``window`` usable years before the final one."""
    past = usable.copy()
    past[:, -1] = False
    return past & (np.cumsum(past[:, ::-1], axis=1)[:, ::-1] <= window)


def _moments(values: Array, used: np.ndarray) -> tuple[Array, Array]:
    """Mean and variance over the years used, and NaN where those are too few."""
    count = used.sum(axis=1)
    with np.errstate(invalid="ignore", divide="ignore"):
        mean = np.sum(values * used, axis=1) / count
        return mean, np.sum((values - mean[:, None]) ** 2 * used, axis=1) / (count - 1)
