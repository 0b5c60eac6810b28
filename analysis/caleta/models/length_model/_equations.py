"""The model's equations, as CasADi expressions.

They are built once for each structure: data, priors and the choice of free parameters are inputs. Matrices hold a
class in each row and a year in each column, and only the step from year to year is a loop, so the cost of the
objective and of its gradient is proportional to the number of years.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import casadi as ca
import numpy as np

from caleta.models.length_model._data import FLEET
from caleta.models.length_model._parameters import DEVIATIONS

Symbols = Mapping[str, Any]
# Far below any share that matters, yet its logarithm exists and its products do not underflow at once.
_LOWEST_EXPONENT = -300.0


@dataclass(frozen=True)
class Structure:
    """All that shapes the equations. A gear has a name, a form and each year's block; an index, a name and a gear."""

    lengths: tuple[float, ...]
    years: int
    groups: tuple[tuple[str, int], ...]
    gears: tuple[tuple[str, str, tuple[int, ...]], ...]
    indices: tuple[tuple[str, str], ...]
    compositions: tuple[str, ...]
    growth_matrix: str
    beverton_holt: bool
    penalise_initial: bool
    inputs: tuple[tuple[str, int, int], ...]


@dataclass(frozen=True)
class Equations:
    """Functions of the working parameters and the inputs. ``curvature`` is the Hessian times a ``direction``."""

    objective: Any
    curvature: Any
    state: Any
    state_names: tuple[str, ...]


@lru_cache(maxsize=32)
def equations(structure: Structure) -> Equations:
    names, sizes = zip(*structure.groups, strict=True)
    working, direction = ca.MX.sym("working", sum(sizes)), ca.MX.sym("direction", sum(sizes))
    given = {name: ca.MX.sym("input", rows, columns) for name, rows, columns in structure.inputs}
    parts = ca.vertsplit(working, np.cumsum([0, *sizes]).tolist())
    value = {name: part if name in DEVIATIONS else ca.exp(part) for name, part in zip(names, parts, strict=True)}

    natural = ca.vertcat(*value.values())
    # What is fixed enters as data, which spares its derivatives.
    value |= {name: given[f"fixed.{name}"] for name in names if f"fixed.{name}" in given}

    state = _population(structure, value, given)
    state |= _predictions(structure, value, given, state)
    terms = _likelihood(structure, value, given, state)
    priors = (given["prior.natural"] * (natural - given["prior.mean"])) ** 2 / 2
    priors += (given["prior.log"] * (working - given["prior.mean"])) ** 2 / 2
    objective = sum(terms.values()) + ca.sum1(priors)
    gradient = ca.gradient(objective, working)
    state |= {f"nll.{name}": term for name, term in terms.items()} | {"priors": priors}

    def function(name: str, outputs: list[Any], *more: Any) -> Any:
        return ca.Function(name, [working, *more, *given.values()], [ca.densify(output) for output in outputs])

    return Equations(
        function("objective", [objective, gradient]),
        function("curvature", [ca.jtimes(gradient, working, direction)], direction),
        function("state", list(state.values())),
        tuple(state),
    )


def _shares(matrix: Any) -> Any:
    """Columns scaled to sum to 1."""
    return matrix / ca.repmat(ca.sum1(matrix), matrix.size1(), 1)


def _bell(squared_distance: Any) -> Any:
    return ca.exp(ca.fmax(-squared_distance / 2, _LOWEST_EXPONENT))


def _growth(structure: Structure, value: Symbols) -> Any:
    """The probability of reaching the class of each row from that of each column.

    No fish shrinks, so only the lower triangle is computed, as one vector.
    """
    lengths, count = np.array(structure.lengths), len(structure.lengths)
    triangle = ca.Sparsity.lower(count)
    rows, columns = map(np.array, triangle.get_triplet())

    def spread(by_origin: Any) -> Any:
        return by_origin[columns.tolist()]

    def total(entries: Any) -> Any:
        return ca.densify(ca.sum1(ca.sparsity_cast(entries, triangle))).T

    increment = (value["linf"] - ca.DM(lengths)) * (1 - ca.exp(-value["k"]))
    grows = (increment > 0) * ca.DM(np.arange(count) < count - 1)
    # Classes that stay put get any positive increment, so that no derivative divides by zero.
    increment = grows * increment + (1 - grows)
    mean, precision = spread(ca.DM(lengths) + increment), 1 / (value["beta"] * increment)

    far, stays = 1e6 * lengths[-1], rows == columns
    allowed = ~stays | (rows == count - 1) | (structure.growth_matrix != "upward")
    upper = np.where(allowed, np.append((lengths[1:] + lengths[:-1]) / 2, far)[rows], -far)
    lower = np.where(stays, -far, np.roll(upper, 1))
    if structure.growth_matrix == "integrated":
        below = ca.erf((ca.DM(upper) - mean) * spread(precision / np.sqrt(2)))
        moves = (below - ca.vertcat(-1, below)[np.where(stays, 0, np.arange(rows.size)).tolist()]) * spread(grows / 2)
    else:
        # Measured from the likeliest class, so that a narrow column does not underflow whole.
        likeliest = spread(total(ca.DM(lengths[rows]) * (ca.DM(lower) <= mean) * (mean < ca.DM(upper))))
        distance = ca.DM(allowed) * ((ca.DM(lengths[rows]) - mean) ** 2 - (likeliest - mean) ** 2)
        density = ca.DM(allowed) * _bell(distance * spread(precision**2))
        moves = density * spread(grows / total(density))
    return ca.sparsity_cast(moves + ca.DM(stays) * spread(1 - grows), triangle)


def _selectivity(lengths: Any, value: Symbols, gear: str, form: str, blocks: tuple[int, ...]) -> Any:
    def by_block(name: str) -> Any:
        return ca.repmat(value[f"{name}_{gear}"].T, lengths.size1(), 1)

    grid = ca.repmat(lengths, 1, max(blocks) + 1)
    if form == "logistic":
        curves = 1 / (1 + ca.exp(ca.fmin(np.log(19) * (by_block("l50") - grid) / by_block("d"), 100)))
    else:
        beyond = grid - by_block("peak")
        curves = _bell((ca.fmin(beyond, 0) / by_block("rise")) ** 2 + (ca.fmax(beyond, 0) / by_block("fall")) ** 2)
    return curves[:, list(blocks)]


def _beverton_holt(value: Symbols, given: Symbols, growth: Any, entry: Any) -> tuple[Any, Any]:
    """a and b of R = a S / (b + S), from the steepness and the unfished stock that ``r_mean`` sustains."""
    natural, mean, steepness = value["natural_mortality"], value["r_mean"], value["steepness"]
    unfished = ca.solve(ca.DM.eye(entry.size1()) - ca.exp(-natural) * growth, mean * entry)
    biomass = ca.dot(given["weight"] * given["maturity"], unfished) * ca.exp(-given["spawning_time"] * natural)
    plateau = 4 * steepness / (5 * steepness - 1) * mean * given["curve_factor"]
    return plateau, (1 - steepness) / (5 * steepness - 1) * biomass


def _population(structure: Structure, value: Symbols, given: Symbols) -> dict[str, Any]:
    """Each year fish die, then grow, and then recruits join them."""
    lengths, classes = ca.DM(structure.lengths), len(structure.lengths)
    state = {f"selectivity.{gear[0]}": _selectivity(lengths, value, *gear) for gear in structure.gears}
    growth, natural, mean = _growth(structure, value), value["natural_mortality"], value["r_mean"]
    entry = _shares(_bell(((lengths - value["recruit_length"]) / value["recruit_sd"]) ** 2))
    fishing = state[f"selectivity.{FLEET}"] * ca.repmat(value["f"].T, classes, 1)
    mortality = fishing + natural
    dying = ca.exp(-mortality)
    survival, luck = ca.horzsplit(dying), ca.vertsplit(ca.exp(value["recruit_dev"]))

    plateau, half = mean, ca.MX(0)
    if structure.beverton_holt:
        plateau, half = _beverton_holt(value, given, growth, entry)
        spawners = given["weight"] * given["maturity"]
        spawning = ca.horzsplit(ca.repmat(spawners, 1, structure.years) * ca.exp(-given["spawning_time"] * mortality))

    recruits = [mean * luck[0]]
    stock = recruits[0] * entry
    for cohort in ca.vertsplit(mean * ca.exp(value["initial_dev"])):
        stock = ca.mac(growth, stock * survival[0], cohort * entry)
    numbers = [stock]
    for year in range(1, structure.years):
        expected = plateau
        if structure.beverton_holt:
            biomass = ca.dot(spawning[year - 1], numbers[-1])
            expected = plateau * biomass / (half + biomass)
        recruits.append(expected * luck[year])
        numbers.append(ca.mac(growth, numbers[-1] * survival[year - 1], recruits[-1] * entry))
    stock = ca.horzcat(*numbers)
    return state | {
        "numbers": stock,
        "recruits": ca.vertcat(*recruits),
        "growth": growth,
        "entry": entry,
        "mortality": mortality,
        "caught": stock * fishing / mortality * (1 - dying),
        "curve": ca.vertcat(plateau, half),
    }


def _predictions(structure: Structure, value: Symbols, given: Symbols, state: Symbols) -> dict[str, Any]:
    def available(gear: str, time: Any) -> Any:
        fixed = {"all": 1, "mature": ca.repmat(given["maturity"], 1, structure.years)}
        alive = state["numbers"] * ca.exp(-state["mortality"] * ca.repmat(time.T, len(structure.lengths), 1))
        return alive * (fixed[gear] if gear in fixed else state[f"selectivity.{gear}"])

    predicted = {"series.catch": ca.mtimes(state["caught"].T, given["weight"])}
    for name, gear in structure.indices:
        biomass = ca.mtimes(available(gear, given[f"time.{name}"]).T, given["weight"])
        predicted[f"series.{name}"] = value[f"q_{name}"] * biomass
    for gear in structure.compositions:
        sampled = state["caught"] if gear == FLEET else available(gear, given[f"sample_time.{gear}"])
        predicted[f"lengths.{gear}"] = _shares(sampled)
    return predicted


def _likelihood(structure: Structure, value: Symbols, given: Symbols, state: Symbols) -> dict[str, Any]:
    """Negative log-likelihoods without their constants. A gap in a series has no weight."""
    terms = {}
    for name in ("catch", *(name for name, _ in structure.indices)):
        residuals = given[f"log.{name}"] - ca.log(state[f"series.{name}"])
        terms[name] = ca.sumsqr(residuals * given[f"precision.{name}"]) / 2
    for gear in structure.compositions:
        terms[f"{gear}_lengths"] = -ca.dot(given[f"counts.{gear}"], ca.log(state[f"lengths.{gear}"] + given["offset"]))
    terms["recruit_prior"] = ca.sumsqr(value["recruit_dev"] / given["sigma_r"]) / 2
    if structure.penalise_initial:
        terms["initial_prior"] = ca.sumsqr(value["initial_dev"] / given["sigma_r"]) / 2
    return terms
