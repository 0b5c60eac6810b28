"""The model's parameters: their names, defaults, and the map from the free ones to all of them.

Deviations are estimated as they are, and every other parameter as its logarithm: together, the working scale.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from caleta._arrays import Array, floats
from caleta.errors import MethodError
from caleta.models.length_model._data import FLEET, LengthData
from caleta.models.length_model._options import Control, Options, Selectivity

DEVIATIONS = ("initial_dev", "recruit_dev")
_NO_FISHING = 1e-12
# The SD of a limb that does not fall. It grows with the range of lengths, whatever their unit.
_FLAT, _FLAT_SPANS = 1000.0, 50


@dataclass(frozen=True)
class _Group:
    """A parameter, or one for each label. ``step`` is a typical standard error, by which the search is scaled."""

    name: str
    default: Control
    step: float
    labels: tuple[int, ...] = ()

    @property
    def names(self) -> list[str]:
        return [f"{self.name}[{label}]" for label in self.labels] or [self.name]


@dataclass(frozen=True)
class Layout:
    """All parameters on the working scale are ``offset + basis @ free``; ``free`` gives the positions of the latter."""

    groups: tuple[tuple[str, int], ...]
    controls: Mapping[str, Control]
    logged: np.ndarray
    free: np.ndarray
    offset: Array
    basis: Array
    start: Array
    lower: Array
    upper: Array
    step: Array

    @property
    def names(self) -> list[str]:
        return list(self.controls)

    def working(self, free: Array) -> Array:
        return self.offset + self.basis @ free

    def natural(self, free: Array) -> Array:
        values = self.working(free)
        return np.where(self.logged, np.exp(values), values)


def block_starts(data: LengthData, options: Options, gear: str) -> list[int]:
    years = data.years
    changes = options.selectivity.get(gear, Selectivity()).changes
    return sorted({int(years[0]), *(year for year in changes if years[0] < year <= years[-1])})


def parameter_names(data: LengthData, options: Options) -> list[str]:
    """Every name that a control may take."""
    return list(dict.fromkeys(name for group in _groups(data, options) for name in (group.name, *group.names)))


def lay_out(data: LengthData, options: Options, start: Mapping[str, float]) -> Layout:
    """Controls and starts that name no parameter are ignored, since a peel lacks some years and series."""
    groups = list(_groups(data, options))
    closed = {f"f[{year}]" for year in data.years[data.catch["value"].to_numpy() == 0]}
    controls: dict[str, Control] = {}
    for group in groups:
        shared = group.default.updated(options.controls.get(group.name))
        for name in group.names:
            control = Control(start=_NO_FISHING, fixed=True) if name in closed else shared
            # A peel may be left with one block, which has no label but is still the first.
            labelled = name if group.labels else f"{name}[{data.years[0]}]"
            control = control.updated(options.controls.get(labelled))
            begin = None if control.fixed else start.get(labelled, start.get(group.name))
            controls[name] = control if begin is None else replace(control, start=begin)
            _check(name, controls[name], group.name not in DEVIATIONS)

    kinds = np.array([group.name for group in groups for _ in group.names])
    logged, free = ~np.isin(kinds, DEVIATIONS), np.array([not control.fixed for control in controls.values()])
    values = np.array([(control.start, control.lower, control.upper) for control in controls.values()], dtype=float)
    values[logged] = np.log(values[logged])
    begin, lower, upper = values.T
    offset, basis = np.where(free, 0.0, begin), np.eye(free.size)
    for kind in DEVIATIONS if options.initial_deviations == "zero_sum" else ("recruit_dev",):
        members = np.flatnonzero((kinds == kind) & free)
        if members.size:
            # The last free deviation balances the others.
            begin[members] -= begin[kinds == kind].sum() / members.size
            offset[members[-1]] = -offset[kinds == kind].sum()
            basis[members[-1], members[:-1]], free[members[-1]] = -1, False
    if not free.any():
        raise MethodError("The length model needs at least one free parameter.")
    steps = floats([group.step for group in groups for _ in group.names])
    sizes = tuple((group.name, len(group.names)) for group in groups)
    search = (part[free] for part in (np.clip(begin, lower, upper), lower, upper, steps))
    return Layout(sizes, controls, logged, np.flatnonzero(free), offset, basis[:, free], *search)


def _check(name: str, control: Control, positive: bool) -> None:
    if positive and any(value is not None and value <= 0 for value in (control.start, control.lower, control.upper)):
        raise MethodError(f"The value and the bounds of {name} must be positive.")
    if not control.fixed and not (control.lower or 0) < (control.upper or 0):
        raise MethodError(f"The lower bound of {name} ({control.lower:g}) must be below the upper ({control.upper:g}).")
    if not positive and control.prior and control.prior.scale == "log":
        raise MethodError(f"The prior of {name}, which may be negative, must be on the natural scale.")


def _between(start: float, lower: float, upper: float, *, fixed: bool = False) -> Control:
    return Control(start=start, lower=lower, upper=upper, fixed=fixed)


def _around(start: float, factor: float, *, fixed: bool = False) -> Control:
    return _between(start, start / factor, start * factor, fixed=fixed)


def _groups(data: LengthData, options: Options) -> Iterator[_Group]:
    """Starts and bounds follow the scale of the data, so that no unit or size of stock is assumed."""
    lengths, years = data.lengths, tuple(data.years.tolist())
    span, width, mortality = float(np.ptp(lengths)), float(np.diff(lengths).min()), options.natural_mortality
    seen = {gear: sample.proportions.to_numpy().mean(axis=0) for gear, sample in data.compositions.items()}

    def length_at(gear: str, share: float) -> Control:
        start = float(np.interp(share, seen.get(gear, seen[FLEET]).cumsum(), lengths))
        return _between(start, lengths[0] / 2, lengths[-1])

    for gear in data.gears:
        starts = block_starts(data, options, gear)
        labels = tuple(starts) if len(starts) > 1 else ()
        spread = _between(max(span / 6, width), width / 10, 2 * span)
        if options.selectivity.get(gear, Selectivity()).form == "logistic":
            yield _Group(f"l50_{gear}", length_at(gear, 0.3), 0.06, labels)
            yield _Group(f"d_{gear}", spread, 0.25, labels)
        else:
            yield _Group(f"peak_{gear}", length_at(gear, 0.4), 0.06, labels)
            yield _Group(f"rise_{gear}", spread, 0.25, labels)
            flat = max(_FLAT, _FLAT_SPANS * span)
            yield _Group(f"fall_{gear}", _between(flat, width / 10, 100 * flat, fixed=True), 0.5, labels)

    catch, fishing = float(np.nanmean(data.catch["value"])), mortality / 2
    caught = catch / float(seen[FLEET] @ data.biology["weight"].to_numpy())
    yield _Group("r_mean", _around(5 * caught, 1e4), 0.08)
    for name, index in data.indices.items():
        yield _Group(f"q_{name}", _around(float(np.mean(index.table["value"].to_numpy())) * fishing / catch, 1e5), 0.1)
    yield _Group("recruit_length", length_at(FLEET, 0.08), 0.03)
    yield _Group("recruit_sd", _between(max(span / 10, width), width / 5, span), 0.1)
    yield _Group("beta", _between(0.2, 0.02, 1.5), 0.2)
    yield _Group("linf", _around(options.linf, 2, fixed=True), 0.02)
    yield _Group("k", _around(options.k, 5, fixed=True), 0.05)
    yield _Group("natural_mortality", _around(mortality, 5, fixed=True), 0.05)
    if options.recruitment == "beverton_holt":
        yield _Group("steepness", _between(options.steepness, 0.201, 1.0, fixed=True), 0.2)
    yield _Group("initial_dev", _between(0, -10, 10), 0.4, tuple(range(1, options.initial_cohorts + 1)))
    yield _Group("recruit_dev", _between(0, -10, 10), 0.2, years)
    yield _Group("f", _between(fishing, 1e-6, 4.0), 0.12, years)
