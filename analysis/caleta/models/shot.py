"""Production and short-term catch from series of landings and exploitable biomass, by year and in one unit."""

import numpy as np
import pandas as pd

from caleta.errors import MethodError

__all__ = ["blind_response", "shot"]


def shot(landings: pd.Series, biomass: pd.Series, window: int = 3) -> pd.DataFrame:
    """The SHOT forecast (Shepherd 1991) where growth offsets natural mortality, for each year and the next.

    Returns
    -------
    DataFrame
        ``harvest_ratio`` (landings over biomass); ``production``, the biomass not left over from the year before;
        ``production_estimated``, its mean in the ``window`` years before; and the ``biomass_estimated`` that follows,
        with its catch at the previous year's ratio (``status_quo_catch``) and at its own (``landings_estimated``).
    """
    _check(landings, biomass)
    years = range(biomass.index[0], biomass.index[-1] + 2)
    landings, biomass = landings.reindex(years), biomass.reindex(years)
    ratio, left_over = landings / biomass, (biomass - landings).shift()
    production = biomass - left_over
    expected = production.rolling(window).mean().shift()
    return pd.DataFrame(
        {
            "harvest_ratio": ratio,
            "production": production,
            "production_estimated": expected,
            "biomass_estimated": left_over + expected,
            "status_quo_catch": ratio.shift() * (left_over + expected),
            "landings_estimated": ratio * (left_over + expected),
        }
    )


def blind_response(landings: pd.Series, biomass: pd.Series) -> pd.DataFrame:
    """Each year's ``surplus`` (landings plus the change in biomass), ``surplus_ratio`` and ``exceeded``.

    The last year, whose change is unknown, repeats the previous year's ratio of surplus to biomass.
    """
    _check(landings, biomass)
    ratio = ((landings + biomass.shift(-1) - biomass) / biomass).ffill()
    return pd.DataFrame({"surplus": ratio * biomass, "surplus_ratio": ratio, "exceeded": landings > ratio * biomass})


def _check(landings: pd.Series, biomass: pd.Series) -> None:
    if len(biomass) < 2 or np.any(np.diff(biomass.index) != 1) or not landings.index.equals(biomass.index):
        raise MethodError("Surplus production needs landings and biomass in the same two or more consecutive years.")
    if not ((biomass > 0) & (landings >= 0)).all():
        raise MethodError("Surplus production needs a positive biomass, and landings of zero or more, in every year.")
