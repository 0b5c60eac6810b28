"""The report's figures. A cell finds each by its name here, so add your own as functions of the run."""

from caleta.display.exhibits.swept_area_figures import biomass, harvest_rule, haul_densities, strata
