"""The equations bound to one set of data, as functions of NumPy arrays."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from caleta._arrays import Array, ArrayLike, floats
from caleta.models.length_model._data import LengthData
from caleta.models.length_model._equations import Structure, equations
from caleta.models.length_model._options import Options, Selectivity
from caleta.models.length_model._parameters import Layout, block_starts
from caleta.models.length_model._population import Population

# Keeps the logarithm of an empty class finite, where its zero count then cancels it.
_TINY = 1e-150


class Evaluation:
    """Each method takes the free parameters. Its buffers are its own, so fits may run in threads."""

    def __init__(self, data: LengthData, options: Options, layout: Layout) -> None:
        self._options, self._layout, self._years, self._lengths = options, layout, data.years, data.lengths
        self._inputs = _inputs(data, options, layout)
        built = equations(_structure(data, options, layout, self._inputs))
        self._working, self._direction = np.zeros(layout.offset.size), np.zeros(layout.offset.size)
        given = list(self._inputs.values())
        self._objective = _bind(built.objective, [self._working, *given])
        self._curvature = _bind(built.curvature, [self._working, self._direction, *given])
        self._state, self._state_names = _bind(built.state, [self._working, *given]), built.state_names

    def objective(self, free: Array) -> tuple[float, Array]:
        """The objective and its gradient."""
        self._working[:] = self._layout.working(free)
        value, gradient = self._objective()
        return value.item(), gradient[0] @ self._layout.basis

    def hessian(self, free: Array) -> Array:
        self._working[:] = self._layout.working(free)
        rows = []
        for direction in self._layout.basis.T:
            self._direction[:] = direction
            rows.append(self._curvature()[0][0] @ self._layout.basis)
        return (floats(rows) + floats(rows).T) / 2

    def state(self, free: Array) -> dict[str, Array]:
        """Matrices have a year in each row, and a vector is one row."""
        self._working[:] = self._layout.working(free)
        return {name: output.copy() for name, output in zip(self._state_names, self._state(), strict=True)}

    def population(self, free: Array) -> Population:
        state = self.state(free)
        value = dict(zip(self._layout.names, self._layout.natural(free).tolist(), strict=True))
        return Population(
            years=self._years,
            lengths=self._lengths,
            weight=self._inputs["weight"][0],
            maturity=self._inputs["maturity"][0],
            spawning_time=self._options.spawning_time,
            parameters=value,
            transition=state["growth"],
            recruit_lengths=state["entry"][0],
            selectivity={
                name.removeprefix("selectivity."): state[name] for name in state if name.startswith("selectivity.")
            },
            f=floats([value[f"f[{year}]"] for year in self._years]),
            recruits=state["recruits"][0],
            numbers=state["numbers"],
            recruitment_curve=(state["curve"][0, 0], state["curve"][0, 1]),
        )


def _bind(function: Any, arguments: list[Array]) -> Callable[[], list[Array]]:
    """A call that reads and writes NumPy memory in place; converting at each call would cost more than the model."""
    buffer, trigger = function.buffer()
    outputs = [np.zeros(function.size_out(number)[::-1]) for number in range(function.n_out())]
    for number, argument in enumerate(arguments):
        buffer.set_arg(number, memoryview(argument))  # type: ignore[arg-type]
    for number, output in enumerate(outputs):
        buffer.set_res(number, memoryview(output))  # type: ignore[arg-type]

    def call(_kept_alive: object = (buffer, arguments)) -> list[Array]:
        trigger()
        return outputs

    return call


def _structure(data: LengthData, options: Options, layout: Layout, inputs: dict[str, Array]) -> Structure:
    def blocks(gear: str) -> tuple[int, ...]:
        return tuple((np.searchsorted(block_starts(data, options, gear), data.years, "right") - 1).tolist())

    return Structure(
        lengths=tuple(data.lengths.tolist()),
        years=data.years.size,
        groups=layout.groups,
        gears=tuple((gear, options.selectivity.get(gear, Selectivity()).form, blocks(gear)) for gear in data.gears),
        indices=tuple((name, index.gear) for name, index in data.indices.items()),
        compositions=tuple(data.compositions),
        growth_matrix=options.growth_matrix,
        beverton_holt=options.recruitment == "beverton_holt",
        penalise_initial=options.initial_deviations == "penalised",
        inputs=tuple((name, values.shape[1], values.shape[0]) for name, values in inputs.items()),
    )


def _inputs(data: LengthData, options: Options, layout: Layout) -> dict[str, Array]:
    years = data.years

    def every_year(observed: pd.Index, values: ArrayLike, gaps: float = 0.0) -> Array:
        filled = np.full((years.size, *np.shape(values)[1:]), gaps)
        filled[observed.to_numpy(dtype=int) - years[0]] = values
        return filled

    inputs: dict[str, Any] = {
        "weight": data.biology["weight"],
        "maturity": data.biology["maturity"],
        "spawning_time": options.spawning_time,
        "sigma_r": options.sigma_r,
        "curve_factor": np.exp(options.sigma_r**2 / 2) if options.raise_curve else 1.0,
        "offset": max(options.proportion_offset, _TINY),
    }
    for name, table in data.series.items():
        inputs[f"log.{name}"] = every_year(table.index, np.log(floats(table["value"])))
        inputs[f"precision.{name}"] = every_year(table.index, 1 / floats(table["cv"]))
    for name, index in data.indices.items():
        times = floats(index.table["time"])
        inputs[f"time.{name}"] = every_year(index.table.index, times, times.mean())
    for gear, sample in data.compositions.items():
        counts = floats(sample.proportions) * floats(sample.sample_sizes)[:, None]
        inputs[f"counts.{gear}"] = every_year(sample.frequencies.index, counts)
        inputs[f"sample_time.{gear}"] = every_year(sample.frequencies.index, sample.times)
    for name in ("linf", "k", "natural_mortality"):
        if layout.controls[name].fixed:
            inputs[f"fixed.{name}"] = layout.controls[name].start
    priors = [control.prior for control in layout.controls.values()]
    for scale in ("natural", "log"):
        inputs[f"prior.{scale}"] = [1 / prior.sd if prior and prior.scale == scale else 0 for prior in priors]
    inputs["prior.mean"] = [(np.log(p.mean) if p.scale == "log" else p.mean) if p else 0 for p in priors]
    return {name: np.array(values, dtype=float, ndmin=2, order="C") for name, values in inputs.items()}
