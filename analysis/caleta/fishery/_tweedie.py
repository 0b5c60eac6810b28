"""The Tweedie distribution with power between 1 and 2: a Poisson number of gamma catches.

The series (Dunn and Smyth 2005) are summed in logarithms around their largest term, so that none overflows.
"""

import numpy as np

from caleta._arrays import Array

_TERMS = 64
_NODES = 400


def log_density(value: Array, mean: Array, dispersion: float, power: float) -> Array:
    """At values above zero."""
    from scipy.special import gammaln, logsumexp

    events, shape, scale = _compound(mean, dispersion, power)
    peak = _compound(value, dispersion, power)[0]
    count, step = _window(peak, np.sqrt(peak * (power - 1)))
    terms = count * (np.log(events) + shape * np.log(value / scale)) - gammaln(count + 1) - gammaln(count * shape)
    return logsumexp(terms, axis=0) + np.log(step / value) - events - value / scale


def distribution(value: Array, mean: Array, dispersion: float, power: float) -> Array:
    """The probability of the value or less."""
    from scipy.special import gammainc, gammaln

    events, shape, scale = _compound(mean, dispersion, power)
    count, step = _window(events, np.sqrt(events))
    chance = step * np.exp(count * np.log(events) - events - gammaln(count + 1))
    return np.exp(-events) + (chance * gammainc(count * shape, value / scale)).sum(axis=0)


def condense(values: Array) -> tuple[Array, Array]:
    """A few hundred nodes, with weights, over which a smooth function sums as it does over the positive values."""
    nodes, counts = np.unique(values[values > 0], return_counts=True)
    if len(nodes) <= _NODES:
        return nodes, counts.astype(float)
    place = np.log(nodes / nodes[0]) / np.log(nodes[-1] / nodes[0]) * (_NODES - 1)
    below = np.minimum(place.astype(int), _NODES - 2)
    above = counts * (place - below)
    weights = np.bincount(below, counts - above, _NODES) + np.bincount(below + 1, above, _NODES)
    return np.geomspace(nodes[0], nodes[-1], _NODES), weights.astype(float)


def profile_likelihood(nodes: Array, weights: Array, deviance: float, power: float) -> float:
    """The log likelihood at the best dispersion: that of the saturated model, less half the scaled deviance."""
    from scipy.optimize import minimize_scalar

    def loss(log_dispersion: float) -> float:
        dispersion = np.exp(log_dispersion)
        return deviance / (2 * dispersion) - weights @ log_density(nodes, nodes, dispersion, power)

    guess = np.log(deviance / weights.sum())
    return -minimize_scalar(loss, bounds=(guess - 4, guess + 2), options={"xatol": 1e-6}).fun


def _compound(mean: Array, dispersion: float, power: float) -> tuple[Array, float, Array]:
    """The Poisson mean, and the shape and scale of the gamma."""
    events = mean ** (2 - power) / (dispersion * (2 - power))
    return events, (2 - power) / (power - 1), dispersion * (power - 1) * mean ** (power - 1)


def _window(centre: Array, spread: Array) -> tuple[Array, Array]:
    """The counts that matter, and their spacing: a wide, smooth peak needs only every so many."""
    first = np.maximum(1, np.floor(centre - 8 * spread - 8))
    step = np.ceil((centre + 8 * spread + 8 - first) / _TERMS)
    return first + step * np.arange(_TERMS)[:, None], step
