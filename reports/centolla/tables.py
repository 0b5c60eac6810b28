"""The report's tables: those of the standard chain, and its own."""

from caleta import Run
from caleta.display import Field, Table, format_unit
from caleta.display.exhibits import annexes
from caleta.display.exhibits import length_cohort_tables as standard
from caleta.display.exhibits.annexes import input_files, published_comparison, software
from caleta.display.exhibits.length_cohort_tables import (
    catch_at_length,
    cohort,
    critical_length,
    fishing_pressure,
    fitted_parameters,
    key_figures,
    reference_points,
    stock_size,
)

from .assessment import DRAW_UNITS, classes, screening

ESTIMATORS = {
    "taylor": "Taylor",
    "beverton_holt": "Beverton y Holt",
    "alverson_carney": "Alverson y Carney",
    "alagaraja": "Alagaraja",
    "catch_curve": "Curva de captura (hembras)",
    "jones_van_zalinge": "Jones y van Zalinge (hembras)",
}
DRAW_NAMES = {
    "m": "Mortalidad natural",
    "recruits_n": "Reclutamiento",
    "mean_n": "Abundancia media",
    "mean_biomass_t": "Biomasa media",
    "cba_f01_t": "CBA",
    "critical_mm": "Talla crítica",
}


def mortality(run: Run) -> Table:
    admissible = screening(run).admissible
    return Table(
        [
            Field("Estimador", [*ESTIMATORS.values(), "Promedio de los admisibles"]),
            Field("$M$", [run[f"m.{name}"] for name in (*ESTIMATORS, "selected")], unit="1/year", digits=3),
            Field("$M/K$", [*(run[f"m.over_k.{name}"] for name in ESTIMATORS), ""], digits=2),
            Field("Admisible", [*("Sí" if name in admissible else "No" for name in ESTIMATORS), ""]),
        ],
        total=True,
        note="Los dos valores de las hembras se toman del informe original, que no publica sus frecuencias de tallas.",
    )


def monte_carlo(run: Run) -> Table:
    levels = {"lo": "Percentil 2,5", "median": "Mediana", "hi": "Percentil 97,5"}
    digits = [3, -3, -3, 0, 0, 1]
    return Table(
        [
            Field("Variable", DRAW_NAMES.values()),
            Field("Unidad", map(format_unit, DRAW_UNITS.values())),
            *(
                Field(title, [run[f"mc.{name}.{level}"] for name in DRAW_NAMES], digits=digits)
                for level, title in levels.items()
            ),
        ]
    )


def sensitivity(run: Run) -> Table:
    cases = {
        "k_low": "$K$ menor",
        "k_high": "$K$ mayor",
        "literature_growth": "Crecimiento de la literatura",
        "m_selected": "$M$ seleccionada",
    }
    return standard.sensitivity_table(run, cases)


def annex_replay(run: Run) -> Table:
    def column(name: str) -> list[float]:
        return [run[f"annex.{name}[{lower:g}]"] for lower in classes(run)["lower"]]

    return Table(
        [
            standard.class_labels(run),
            Field(r"$\Delta t$", column("dt_years"), unit="year", digits=6),
            Field("$r$", column("selectivity"), digits=4),
            Field("$N$", column("n"), unit="n", digits=0),
            Field(r"$\bar{N}$", column("mean_n"), unit="n", digits=0),
        ]
    )


def parameters(run: Run) -> Table:
    descriptions = {
        "landings_t": ("Desembarque anual medio", "t"),
        "min_legal_size_mm": ("Talla mínima legal", "mm"),
        "linf_mm": (r"$L_\infty$ adoptada", "mm"),
        "k_per_year": ("$K$ adoptado", "1/year"),
        "natural_mortality": ("$M$ adoptada", "1/year"),
        "literature_linf_mm": (r"$L_\infty$ de la literatura", "mm"),
        "literature_k_per_year": ("$K$ de la literatura", "1/year"),
        "t0_years": ("$t_0$ de la literatura", "year"),
        "literature_max_age_years": ("Edad máxima de la literatura", "year"),
        "lw_a": ("Coeficiente talla-peso, $a$", ""),
        "lw_b": ("Exponente talla-peso, $b$", ""),
        "z_female_catch_curve": ("$Z$ de hembras, curva de captura", "1/year"),
        "z_female_jones_van_zalinge": ("$Z$ de hembras, captura acumulada", "1/year"),
    }
    return annexes.parameter_table(run, descriptions)
