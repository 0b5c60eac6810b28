"""Monthly landings as a cycle whose level and amplitude grow logistically (Astudillo and Caddy 1986)."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from caleta._arrays import Array, ArrayLike, floats
from caleta.errors import MethodError
from caleta.fitting.estimate import critical_value
from caleta.fitting.least_squares import LeastSquaresFit, fit_least_squares

__all__ = ["SeasonalFit", "SeasonalLandings", "fit_seasonal_landings"]

_ANNUAL_CYCLE = 1 / 6
_FEWEST_MONTHS = 24


@dataclass(frozen=True)
class SeasonalLandings:
    """Y = level(t) - amplitude(t) cos(frequency π t + phase), with t in months.

    Level and amplitude are each max / (1 + shape exp(-rate t)), in the unit of the landings.
    """

    level_max: float
    level_shape: float
    level_rate: float
    amplitude_max: float
    amplitude_shape: float
    amplitude_rate: float
    phase: float
    frequency: float = _ANNUAL_CYCLE

    def __call__(self, month: ArrayLike) -> Array:
        t = floats(month)
        level = self.level_max / (1 + self.level_shape * np.exp(-self.level_rate * t))
        amplitude = self.amplitude_max / (1 + self.amplitude_shape * np.exp(-self.amplitude_rate * t))
        return level - amplitude * np.cos(self.frequency * np.pi * t + self.phase)


@dataclass(frozen=True)
class SeasonalFit:
    """The fitted ``curve``, the observations in time order, and the fit, whose maxima and shapes are logarithms."""

    curve: SeasonalLandings
    month: Array
    landings: Array
    fit: LeastSquaresFit

    @property
    def residuals(self) -> Array:
        return self.landings - self.curve(self.month)

    @property
    def r_squared(self) -> float:
        return float(1 - np.sum(self.residuals**2) / np.sum((self.landings - self.landings.mean()) ** 2))

    @property
    def durbin_watson(self) -> float:
        """Near 2 for independent residuals, and lower under positive autocorrelation."""
        return float(np.sum(np.diff(self.residuals) ** 2) / np.sum(self.residuals**2))

    def forecast(self, month: ArrayLike, level: float = 0.95, *, single_month: bool = False) -> pd.DataFrame:
        """``forecast``, ``lower`` and ``upper``, with the t limits of the line of observed on fitted landings.

        Those are limits of the expected value; ``single_month`` adds the scatter of one observation. They count two
        parameters and independent residuals, so they are too narrow far beyond the data.
        """
        fitted, forecast, count = self.curve(self.month), self.curve(month), self.month.size
        leverage = 1 / count + (forecast - fitted.mean()) ** 2 / np.sum((fitted - fitted.mean()) ** 2)
        variance = np.sum(self.residuals**2) / (count - 2) * (leverage + single_month)
        margin = critical_value(level, count - 2) * np.sqrt(variance)
        limits = {"forecast": forecast, "lower": forecast - margin, "upper": forecast + margin}
        return pd.DataFrame(limits, index=np.atleast_1d(month))


def fit_seasonal_landings(month: ArrayLike, landings: ArrayLike, frequency: float = _ANNUAL_CYCLE) -> SeasonalFit:
    """Least squares, skipping missing months. The frequency is held: whole months cannot tell it from its aliases."""
    known = pd.Series(floats(landings), index=floats(month)).dropna().sort_index()
    t, observed = floats(known.index), floats(known)
    if t.size < _FEWEST_MONTHS or not np.ptp(observed) > 0 or observed.min() < 0:
        raise MethodError(
            f"The seasonal model needs {_FEWEST_MONTHS} or more months of varying, non-negative landings."
        )

    def curve(point: Array) -> SeasonalLandings:
        values = np.where([1, 1, 0, 1, 1, 0, 0], np.exp(point), point).tolist()
        return SeasonalLandings(*[*values, frequency])

    wave = np.mean((observed - observed.mean()) * np.exp(-1j * frequency * np.pi * t))
    top, swing, phase = np.log(observed.mean()), np.log(2 * abs(wave) + 1e-9 * observed.mean()), np.angle(-wave)
    bounds = {
        f"{part}_{name}": limits
        for part in ("level", "amplitude")
        for name, limits in (("max", (top - 10, top + 5)), ("shape", (-10, 10)), ("rate", (-0.5, 0.5)))
    } | {"phase": (phase - np.pi, phase + np.pi)}
    starts = [
        [top + 0.7, rate * t.mean(), rate, swing + 0.7, rate * t.mean(), rate, phase]
        for rate in floats([-3, 2, 6]) / np.ptp(t)
    ]
    fit = fit_least_squares(lambda point: observed - curve(point)(t), bounds, starts)
    return SeasonalFit(curve(fit.point), t, observed, fit)
