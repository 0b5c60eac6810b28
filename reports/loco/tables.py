"""The report's tables, gathered from the modules of each subject."""

from caleta import Run
from caleta.display import Table
from caleta.display.exhibits.annexes import input_files, parameter_table, published_comparison, software

from .monitoring_tables import (
    catch_at_length,
    catch_rates,
    coverage,
    daily_landings,
    grounds,
    grounds_by_degree,
    grounds_by_season,
    landings,
    length_weight,
    ports,
    quota,
    quota_by_season,
    sample_design,
    sample_sizes,
    sample_statistics,
)
from .stock_tables import (
    advice,
    against_summer,
    key_figures,
    model_parameters,
    profiles,
    refit,
    season_parameters,
    simulated_fits,
    stock_at_length,
    stock_by_region,
    two_season_example,
)


def parameters(run: Run) -> Table:
    target = (
        {"target_f_per_yr": ("Mortalidad por pesca objetivo", "1/year")}
        if run.has("target_f_per_yr")
        else {"target_f_over_m": ("Mortalidad objetivo, como múltiplo de $M$", "")}
    )
    return parameter_table(
        run,
        {
            "minimum_legal_length_mm": ("Talla mínima legal", "mm"),
            "design_min_proportion": ("Proporción de diseño", ""),
            "design_cv": ("Coeficiente de variación de diseño", ""),
            "selectivity_exponent_lowest": ("Límite inferior de $c$", ""),
            "selectivity_exponent_highest": ("Límite superior de $c$", ""),
            "misfit_limit": ("Desajuste relativo tolerado en la corrida A", ""),
            **target,
            "simulation_cv": ("Error de las capturas simuladas (CV)", ""),
            "simulation_removal": ("Remoción simulada con pesca intensa", ""),
        },
    )
