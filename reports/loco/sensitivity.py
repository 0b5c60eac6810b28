"""Run B under other assumptions: by region of origin, by another criterion, and with other M and K."""

import numpy as np
import pandas as pd

from caleta import Assessment, Results, Run, step
from caleta.models.equilibrium_catch import (
    EquilibriumFit,
)

from .inputs import compositions, regions
from .monitoring import summed
from .stock import fit_region, refit, region_data, totals_b

sensitivity = Assessment()
PROFILE_FACTORS = (1 / 2, 2 / 3, 1.0, 3 / 2, 2.0)


def _abundances(fits: dict[str, EquilibriumFit]) -> pd.Series:
    return pd.Series({name: fitted.stock.mean_abundance.sum() for name, fitted in fits.items()})


@sensitivity.results("origin")
def by_origin(run: Run) -> Results:
    """Run B with each animal counted where it was caught, not where it was landed.

    The fitted stock is proportional to the catch, so undoing the raising needs no new fit.
    """
    unraised = {
        name: compositions(run)[name]["catch_n"].sum() / region_data(run, name).catch.sum() for name in regions(run)
    }
    return summed("origin.abundance_n", totals_b(run)["abundance_n"] * pd.Series(unraised), "individuals")


@sensitivity.results("multinomial")
def multinomial(run: Run) -> Results:
    fits = {name: fit_region(run, name, region_data(run, name), criterion="multinomial") for name in regions(run)}
    return summed("multinomial.abundance_n", _abundances(fits), "individuals")


@step
def profiles(run: Run) -> pd.DataFrame:
    """National abundance and SSQ of run B, by the factor on M, on K or on both.

    The catch depends only on F/K and M/K. Multiplying K by x is therefore the fit with M divided by x, with all its
    rates multiplied, and its numbers divided, by x: one set of fits gives the three profiles.
    """
    rows = []
    for factor in PROFILE_FACTORS:
        fits = {name: refit(run, name, factor) for name in regions(run)}
        rows.append((_abundances(fits).sum(), sum(fitted.fit.sum_of_squares for fitted in fits.values())))
    (abundance, squares), factors, base = np.transpose(rows), np.array(PROFILE_FACTORS), PROFILE_FACTORS.index(1)
    squares = 100 * (squares / squares[base] - 1)
    return pd.DataFrame(
        {
            "m.abundance_n": abundance,
            "m.ssq_change_pct": squares,
            "k.abundance_n": abundance[::-1] / factors,
            "k.ssq_change_pct": squares[::-1],
            "both.abundance_n": abundance[base] / factors,
        },
        index=factors,
    )


@sensitivity.results("profile")
def profile_results(run: Run) -> Results:
    table = profiles(run).rename(index=lambda factor: round(factor, 2))
    return {f"profile.{name}": (table[name], "%" if name.endswith("pct") else "individuals") for name in table}
