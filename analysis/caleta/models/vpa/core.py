"""Numbers and fishing mortality at age, back-calculated from the catches (Gulland 1965, Pope 1972)."""

from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property
from typing import TypeAlias

import numpy as np
import pandas as pd

from caleta._arrays import Array, ArrayLike, floats
from caleta.biology.survival import CohortStep, abundance_before, abundance_from_catch
from caleta.errors import MethodError
from caleta.models.vpa.oldest_age import FixedF, MeanF, OldestAge, PlusGroup, PooledF

__all__ = ["ByAge", "Vpa", "VpaModel", "recent_pattern"]

ByAge: TypeAlias = float | pd.Series | pd.DataFrame
"""One value, a Series by age, or a table with years as rows and ages as columns."""


@dataclass(frozen=True)
class VpaModel:
    """The data and conventions of a VPA, which ``run`` solves for any F in the last year.

    Parameters
    ----------
    catch : DataFrame
        Numbers caught, with consecutive years as rows and consecutive ages as columns.
    natural_mortality
        One rate, or rates by age or by year and age. [1/year]
    oldest
        The rule for the oldest ages in the years before the last.
    step, terminal_step
        The equation for going back along a cohort, and the one for starting it from a catch and an F.
    """

    catch: pd.DataFrame
    natural_mortality: ByAge
    oldest: OldestAge
    _: KW_ONLY
    step: CohortStep = "exact"
    terminal_step: CohortStep = "exact"

    def __post_init__(self) -> None:
        for name, labels in (("years", self.years), ("ages", self.ages)):
            if len(labels) < 2 or np.any(np.diff(labels) != 1):
                raise MethodError(f"A VPA needs two or more consecutive {name}, not {', '.join(map(str, labels))}.")
        self._refuse(~(self._catch >= 0), "The catch of age {age} in {year} is missing or negative.")
        self._refuse(~(self._natural > 0), "The natural mortality of age {age} in {year} is missing or not positive.")
        starts = np.zeros(self.catch.shape, dtype=bool)
        starts[-1], starts[:, self._linked :] = True, True
        self._refuse(
            starts & (self._catch == 0),
            "The catch of age {age} in {year} is zero, but the VPA starts a cohort from it. Gather the oldest ages "
            "in a plus group, leave that age out, or raise it to a small value (catch_floor).",
        )
        if isinstance(self.oldest, MeanF | PooledF) and self.positions(self.oldest.ages).max() >= self._linked:
            raise MethodError("The rule for the oldest ages must draw on younger ages than those that it sets.")

    @property
    def years(self) -> pd.Index:
        return self.catch.index

    @property
    def ages(self) -> pd.Index:
        return self.catch.columns

    @property
    def plus_group(self) -> bool:
        return isinstance(self.oldest, PlusGroup)

    def until(self, year: int) -> "VpaModel":
        """The same model without the later years."""
        return replace(self, catch=self.catch.loc[:year])

    def align(self, values: ByAge) -> Array:
        """Values matched by label to the years and ages of the catch, with NaN where there are none."""
        if isinstance(values, pd.DataFrame):
            values = values.reindex(index=self.years, columns=self.ages)
        elif isinstance(values, pd.Series):
            values = values.reindex(self.ages)
        return np.broadcast_to(floats(values), self.catch.shape)

    def positions(self, ages: Iterable[int]) -> np.ndarray:
        """The columns that hold some ages."""
        wanted = list(ages)
        found = np.asarray(wanted, dtype=int) - self.ages[0]
        if not wanted or found.min() < 0 or found.max() >= len(self.ages):
            raise MethodError(f"Expected some ages from {self.ages[0]} to {self.ages[-1]}, found {wanted}.")
        return found

    def run(self, terminal_f: ArrayLike) -> "Vpa":
        """Solve the VPA, given the F of each age in the last year. Leading axes give several solutions at once."""
        last = floats(terminal_f) * np.ones(len(self.ages))
        if not np.all((last > 0) & np.isfinite(last)):
            raise MethodError("The F of the last year must be positive at every age.")
        numbers, fishing = np.empty((2, *last.shape[:-1], *self.catch.shape))
        catch, natural, linked = self._catch, self._natural, self._linked
        numbers[..., -1, :] = abundance_from_catch(catch[-1], last, natural[-1], self.terminal_step)
        fishing[..., -1, :] = last
        for year in range(len(catch) - 2, -1, -1):
            now, rates, later = numbers[..., year, :], fishing[..., year, :], numbers[..., year + 1, :]
            young, old = slice(linked), slice(linked, None)
            now[..., young], rates[..., young] = self._back(later[..., 1 : linked + 1], year, young)
            if self.plus_group:
                now[..., old], rates[..., old] = self._share_plus_group(later[..., -1:], year)
            else:
                rates[..., old] = self._oldest_f(year, now, rates)[..., None]
                now[..., old] = abundance_from_catch(
                    catch[year, old], rates[..., old], natural[year, old], self.terminal_step
                )
        return Vpa(self, numbers, fishing)

    def f_from_survivors(self, survivors: ArrayLike, columns: np.ndarray | slice = slice(None)) -> Array:
        """The F of the last year that leaves these survivors of its catch, in all or some columns."""
        catch, natural = self._catch[-1, columns], self._natural[-1, columns]
        return (
            np.log(abundance_before(survivors, catch, natural, step=self.terminal_step) / floats(survivors)) - natural
        )

    @cached_property
    def _catch(self) -> Array:
        return floats(self.catch)

    @cached_property
    def _natural(self) -> Array:
        return self.align(self.natural_mortality)

    @cached_property
    def _linked(self) -> int:
        """How many ages are back-calculated from their own survivors."""
        return len(self.ages) - (self.oldest.oldest if isinstance(self.oldest, PooledF) else 1 + self.plus_group)

    @cached_property
    def _rule_inputs(self) -> tuple[np.ndarray, Array]:
        assert isinstance(self.oldest, MeanF | PooledF)
        share = getattr(self.oldest, "share", None)
        return self.positions(self.oldest.ages), self.align(1.0 if share is None else share)

    def _back(self, survivors: Array, year: int, columns: slice) -> tuple[Array, Array]:
        catch, natural = self._catch[year, columns], self._natural[year, columns]
        numbers = abundance_before(survivors, catch, natural, step=self.step)
        return numbers, np.where(catch > 0, np.log(numbers / survivors) - natural, 0.0)

    def _share_plus_group(self, survivors: Array, year: int) -> tuple[Array, Array]:
        """Divide the group's survivors between the two ages that fed it, so that both had the same F."""
        catch, natural = self._catch[year, -2:], self._natural[year, -2:]
        numbers, fishing = self._back(survivors * catch / catch.sum(), year, slice(-2, None))
        if natural[0] == natural[1]:
            return numbers, fishing

        def excess(f: Array) -> Array:
            left = abundance_from_catch(catch, f, natural, self.step) * np.exp(-f - natural)
            return np.log(left.sum(axis=-1, keepdims=True) / survivors)

        # The common F lies between the two that the shares of the catch give, so the secant method starts close.
        before, f = fishing[..., :1], fishing[..., 1:]
        was = excess(before)
        for _ in range(20):
            now = excess(f)
            if np.abs(now).max() < 1e-13:
                break
            before, was, f = f, now, f - now * (f - before) / np.where(now == was, np.inf, now - was)
        return abundance_from_catch(catch, f, natural, self.step), f * np.ones(2)

    def _oldest_f(self, year: int, numbers: Array, fishing: Array) -> Array:
        if isinstance(self.oldest, FixedF):
            f = floats(self.oldest.f)
        else:
            columns, share = self._rule_inputs
            partial = fishing[..., columns] * share[year, columns]
            with np.errstate(divide="ignore", invalid="ignore"):
                if isinstance(self.oldest, PooledF):
                    unfished = numbers[..., columns] * np.exp(-self._natural[year, columns])
                    f = np.log(unfished.sum(axis=-1) / (unfished * np.exp(-partial)).sum(axis=-1))
                elif isinstance(self.oldest, MeanF) and self.oldest.geometric:
                    f = np.exp(np.log(np.where(partial > 0, partial, 1)).sum(axis=-1) / (partial > 0).sum(axis=-1))
                else:
                    f = partial.mean(axis=-1)
                f = f / share[year, -1]
        if not np.all((f > 0) & np.isfinite(f)):
            raise MethodError(
                f"The rule for the oldest age gives no F in {self.years[year]}: an age that it uses has no catch."
            )
        return f

    def _refuse(self, wrong: np.ndarray, message: str) -> None:
        if wrong.any():
            year, age = np.argwhere(wrong)[0]
            raise MethodError(message.format(year=self.years[year], age=self.ages[age]))


@dataclass(frozen=True)
class Vpa:
    """A solution: numbers on 1 January, in the unit of the catch, and F [1/year], each of shape (..., years, ages)."""

    model: VpaModel
    abundance: Array
    fishing_mortality: Array

    @property
    def total_mortality(self) -> Array:
        return self.fishing_mortality + self.model._natural

    @property
    def survivors(self) -> Array:
        """What is left of each age of the last year, at its end."""
        return self.abundance[..., -1, :] * np.exp(-self.total_mortality[..., -1, :])

    def biomass(self, weight: ByAge) -> Array:
        """Biomass on 1 January of each year; pass weight times maturity for the spawning biomass."""
        return np.sum(self.abundance * self.model.align(weight), axis=-1)

    def mean_f(self, ages: Iterable[int]) -> Array:
        """The unweighted mean F of some ages in each year."""
        return self.fishing_mortality[..., self.model.positions(ages)].mean(axis=-1)

    def labelled(self, values: Array) -> pd.DataFrame:
        """An array of one solution as a table of years by ages."""
        return pd.DataFrame(values, index=self.model.years, columns=self.model.ages)


def recent_pattern(model: VpaModel, years: int = 3, highest_f: float = 0.5) -> pd.Series:
    """An exploitation pattern for the last year that repeats the mean of the years before it, with a peak of 1.

    The untuned VPA is iterated with the last year's largest F held at ``highest_f``.
    """
    pattern = np.ones(len(model.ages))
    for _ in range(100):
        recent = model.run(highest_f * pattern).fishing_mortality[-years - 1 : -1].mean(axis=0)
        previous, pattern = pattern, np.maximum(recent / recent.max(), 1e-4)
        if np.abs(pattern - previous).max() < 1e-6:
            break
    return pd.Series(pattern, index=model.ages)
