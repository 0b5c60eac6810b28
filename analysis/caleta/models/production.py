"""The yearly production of an age-structured stock, by bookkeeping (Rivard 1982). No production curve is fitted."""

from dataclasses import dataclass

from caleta._arrays import Array, ArrayLike, floats

__all__ = ["Production", "annual_production"]


@dataclass(frozen=True)
class Production:
    """One value for each year but the last, in the unit of the biomass.

    ``net`` is the biomass of the recruits plus the change in that of every cohort that stays in the model. It does not
    subtract ``outgoing``, the biomass of the oldest age. ``surplus`` adds the landings to it, and ``total`` the natural
    deaths too. ``per_biomass`` is ``total`` over the mean biomass. [1/year]
    """

    net: Array
    surplus: Array
    total: Array
    per_biomass: Array
    outgoing: Array


def annual_production(
    biomass_at_age: ArrayLike, landings: ArrayLike, mean_biomass: ArrayLike, natural_mortality: float
) -> Production:
    """Production from start-of-year biomass by year and age, and each year's landings and mean biomass."""
    biomass, mean_biomass = floats(biomass_at_age), floats(mean_biomass)[:-1]
    net = biomass[:-1, 0] + (biomass[1:, 1:] - biomass[:-1, :-1]).sum(axis=1)
    surplus = net + floats(landings)[:-1]
    total = surplus + natural_mortality * mean_biomass
    return Production(net, surplus, total, total / mean_biomass, biomass[:-1, -1])
