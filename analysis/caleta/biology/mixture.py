"""Split a length frequency into age groups (Macdonald and Pitcher 1979; Schnute and Fournier 1980)."""

from dataclasses import dataclass
from typing import Literal, TypeAlias, get_args

import numpy as np

from caleta._arrays import Array, ArrayLike, floats
from caleta.biology._grouped import Criterion, Family, class_shares, fit_grouped, histogram
from caleta.biology.growth import VonBertalanffy
from caleta.biology.growth_fit import growth_from_modes
from caleta.errors import MethodError
from caleta.fitting._records import columns, require_positive
from caleta.fitting._uncertainty import with_limits
from caleta.fitting.estimate import Estimate
from caleta.fitting.health import Health, Problem

__all__ = ["Mixture", "MixtureModel", "MortalityFromLengths", "Spread", "fit_mixture", "fit_mortality_from_lengths"]

Spread: TypeAlias = Literal["free", "common", "common_cv"]


@dataclass(frozen=True)
class MixtureModel:
    """What is assumed about the groups.

    Attributes
    ----------
    spread : {"free", "common", "common_cv"}
        An SD for each group, one SD for all, or one coefficient of variation.
    on_growth_curve : bool
        Groups are a year apart on a von Bertalanffy curve, so three parameters give all the means.
    family : {"normal", "lognormal"}
        Means and SDs are on the length scale in both.
    criterion : {"likelihood", "chi_square"}
        Minimise 2 Σ O ln(O/E), which is multinomial maximum likelihood, or Σ (O - E)²/E.
    """

    spread: Spread = "free"
    on_growth_curve: bool = False
    family: Family = "normal"
    criterion: Criterion = "likelihood"

    def __post_init__(self) -> None:
        for name, kind in (("spread", Spread), ("family", Family), ("criterion", Criterion)):
            if (given := getattr(self, name)) not in get_args(kind):
                raise MethodError(f"The {name} must be one of {', '.join(get_args(kind))}, not '{given}'.")


@dataclass(frozen=True)
class Mixture:
    """Groups in rising order of mean.

    ``expected`` holds the animals of each group (rows) in each class (columns), on the scale of ``observed``.
    ``statistic`` is the criterion at its minimum, and ``p_value`` its chi-square test of fit.
    """

    proportions: tuple[Estimate, ...]
    means: tuple[Estimate, ...]
    sds: tuple[Estimate, ...]
    statistic: float
    degrees_of_freedom: int
    p_value: float
    edges: Array
    observed: Array
    expected: Array
    health: Health

    def growth(self, first_age: float = 1.0) -> VonBertalanffy:
        """The curve through the first three means; in a fit on a growth curve, through them all."""
        if len(self.means) < 3:
            raise MethodError("A growth curve needs at least 3 groups.")
        return growth_from_modes(self.means[0].value, self.means[1].value, self.means[2].value, first_age)

    def ages(self, growth: VonBertalanffy) -> Array:
        """Each mean passed through the inverse of a growth curve. [years]"""
        return growth.age_at([mean.value for mean in self.means])

    def ages_from(self, length: float, age: int) -> Array:
        """Successive ages, given the ``age`` of the group whose mean is nearest to ``length``. [years]"""
        nearest = np.argmin([abs(mean.value - length) for mean in self.means])
        return floats(np.arange(len(self.means)) - nearest + age)


@dataclass(frozen=True)
class MortalityFromLengths:
    """``mortality`` is in 1/year; the groups of ``mixture`` are those of ``ages``."""

    mortality: Estimate
    ages: Array
    mixture: Mixture


def fit_mixture(
    lower: ArrayLike,
    upper: ArrayLike,
    counts: ArrayLike,
    means: ArrayLike,
    sds: ArrayLike | None = None,
    model: MixtureModel | None = None,
    *,
    sample_size: float | None = None,
    restarts: int = 0,
    seed: int = 0,
    level: float = 0.95,
) -> Mixture:
    """Fit a mixture to counts by length class. The first class is open below and the last above.

    Parameters
    ----------
    lower, upper, counts : array_like
        Bounds and animals of each class, in rising order and with no gap.
    means, sds : array_like
        Starting values, which also set the number of groups. SDs default to a third of the mean step.
    model : MixtureModel, optional
        By default, normal groups with free means and SDs, by maximum likelihood.
    sample_size : float, optional
        The animals measured (or their effective number), where ``counts`` were raised or are percentages. The errors
        and the test of fit depend on it; the estimates do not.
    restarts, seed : int
        Further searches from shifted means, since a mixture often has several optima. The best is kept.
    level : float
        Confidence level of the limits.
    """
    edges, sample = histogram(lower, upper, counts, sample_size)
    (means,) = columns(means=means)
    require_positive(means=means)
    layout = _Layout(model or MixtureModel(), means.size, edges)
    if not (means.size and (np.diff(means) > 0).all()):
        raise MethodError("The starting means must rise from each group to the next.")
    step = np.diff(means).mean() if means.size > 1 else np.ptp(edges) / 2
    sds = floats(step / 3 if sds is None else sds)
    _, sds = columns(means=means, sds=np.full(means.size, sds) if sds.ndim == 0 else sds)
    require_positive(sds=sds)
    shifts = np.random.default_rng(seed).uniform(-0.5, 0.5, (restarts, means.size)) * step
    # Groups that start too wide tend to merge, so a narrow start is always tried as well.
    starts = [layout.pack(means, sds / 2), *(layout.pack(np.sort(start), sds) for start in (means, *(means + shifts)))]
    open_edges = np.concatenate([[-np.inf], edges[1:-1], [np.inf]])

    def by_group(point: Array) -> Array:
        proportions, means, sds = layout.unpack(point)
        return proportions[:, None] * class_shares(open_edges, means, sds, layout.model.family)

    fit = fit_grouped(sample, lambda point: by_group(point).sum(axis=0), layout.bounds, starts, layout.model.criterion)
    order = np.argsort(layout.unpack(fit.point)[1])
    found = fit.estimates(lambda point: layout.unpack(point)[:, order].ravel(), level)
    proportions, centres, spreads = (found[i * order.size : (i + 1) * order.size] for i in range(3))
    vague = tuple(f"proportion_{i}" for i, share in enumerate(proportions, 1) if share.standard_error > share.value)
    return Mixture(
        tuple(_within_unit(share) for share in proportions),
        centres,
        spreads,
        fit.statistic,
        fit.degrees_of_freedom,
        fit.p_value,
        edges,
        floats(counts),
        by_group(fit.point)[order] * floats(counts).sum(),
        fit.health.adding([Problem("poorly_determined", vague)] if vague else []),
    )


def fit_mortality_from_lengths(
    lower: ArrayLike,
    upper: ArrayLike,
    counts: ArrayLike,
    growth: VonBertalanffy,
    ages: ArrayLike,
    *,
    spread: Literal["common", "common_cv"] = "common",
    sample_size: float | None = None,
    level: float = 0.95,
) -> MortalityFromLengths:
    """Fit normal groups on a known growth curve whose numbers fall as exp(-M age), minimising 2 Σ O ln(O/E).

    The rate is M only for an unfished stock with steady recruitment; otherwise it is Z. Give the fully selected
    classes alone, and all the ``ages`` [years] that reach them: the fit is conditional on that range of lengths.
    Other arguments are those of ``fit_mixture``.
    """
    from scipy.special import softmax

    edges, sample = histogram(lower, upper, counts, sample_size)
    (ages,) = columns(ages=ages)
    means = growth.length_at(ages)
    if ages.size < 2 or (np.diff(ages) <= 0).any() or means[0] <= 0:
        raise MethodError(f"Mortality needs 2 or more rising ages, all above t0 ({growth.t0:g}).")
    if spread not in ("common", "common_cv"):
        raise MethodError(f"The spread must be common or common_cv, not '{spread}'.")
    window = np.concatenate([[-np.inf], edges[1:-1], [np.inf]])
    window[[0, -1]] = np.where(np.isfinite([floats(lower)[0], floats(upper)[-1]]), edges[[0, -1]], window[[0, -1]])
    relative = np.ones_like(means) if spread == "common" else means / means.mean()

    def by_group(point: Array) -> Array:
        return softmax(-point[0] * ages)[:, None] * class_shares(window, means, point[1] * relative)

    step = np.diff(means).mean()
    bounds = {"mortality": (0.0, 10.0), "sd": _sd_bounds(edges)}
    starts = [(rate, step * width) for rate in (0.2, 1) for width in (0.3, 1)]
    fit = fit_grouped(sample, lambda point: by_group(point).sum(axis=0), bounds, starts)
    expected = by_group(fit.point)
    mixture = Mixture(
        tuple(map(_within_unit, fit.estimates(lambda point: softmax(-point[0] * ages), level))),
        tuple(with_limits(mean, 0) for mean in means),
        fit.estimates(lambda point: point[1] * relative, level),
        fit.statistic,
        fit.degrees_of_freedom,
        fit.p_value,
        edges,
        floats(counts),
        expected * floats(counts).sum() / expected.sum(),
        fit.health,
    )
    return MortalityFromLengths(fit.estimates(lambda point: point[:1], level)[0], ages, mixture)


def _within_unit(share: Estimate) -> Estimate:
    return Estimate(share.value, share.standard_error, *np.clip([share.lower, share.upper], 0, 1).tolist())


def _sd_bounds(edges: Array) -> tuple[float, float]:
    return float(np.diff(edges).min() / 10), float(np.ptp(edges))


@dataclass(frozen=True)
class _Layout:
    """The free parameters: each group's share of what the groups before it leave, then the means, then the spreads."""

    model: MixtureModel
    groups: int
    edges: Array

    def __post_init__(self) -> None:
        if self.model.on_growth_curve and self.groups < 3:
            raise MethodError("Means on a growth curve need at least 3 groups.")

    @property
    def bounds(self) -> dict[str, tuple[float, float]]:
        numbers, span = range(1, self.groups + 1), float(np.ptp(self.edges))
        lengths = (max(self.edges[0] - span / 4, span / 1000), self.edges[-1] + span / 4)
        bounds = {f"proportion_{i}": (1e-6, 1 - 1e-6) for i in numbers[:-1]}
        if self.model.on_growth_curve:
            bounds |= {"mean_1": lengths, "increment": (span / 1000, span), "increment_ratio": (0.01, 0.999)}
        else:
            bounds |= {f"mean_{i}": lengths for i in numbers}
        if self.model.spread == "common_cv":
            return bounds | {"cv": (1e-3, 1.0)}
        names = [f"sd_{i}" for i in numbers] if self.model.spread == "free" else ["sd"]
        return bounds | dict.fromkeys(names, _sd_bounds(self.edges))

    def pack(self, means: Array, sds: Array) -> Array:
        spreads = sds / means if self.model.spread == "common_cv" else sds
        if self.model.on_growth_curve:
            steps = np.diff(means)
            ratio = np.clip((steps[-1] / steps[0]) ** (1 / (steps.size - 1)), 0.3, 0.95)
            means = floats([means[0], steps.sum() / np.sum(ratio ** np.arange(steps.size)), ratio])
        return np.concatenate(
            [1 / np.arange(self.groups, 1, -1), means, spreads if self.model.spread == "free" else [spreads.mean()]]
        )

    def unpack(self, point: Array) -> Array:
        """Rows of proportions, means and SDs."""
        cuts = np.cumsum([self.groups - 1, 3 if self.model.on_growth_curve else self.groups])
        taken, means, spreads = np.split(point, cuts)
        proportions = np.append(taken, 1) * np.append(1, np.cumprod(1 - taken))
        if self.model.on_growth_curve:
            means = means[0] + means[1] * (1 - means[2] ** np.arange(self.groups)) / (1 - means[2])
        return np.stack([proportions, means, spreads * (means if self.model.spread == "common_cv" else means**0)])
