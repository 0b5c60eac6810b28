"""The report's tables: here those of the advice and the annexes, and the rest by subject."""

from caleta import Run
from caleta.display import Field, Markdown, Table, format_number, format_range, format_unit
from caleta.display.exhibits import annexes
from caleta.display.exhibits.annexes import input_files, published_comparison, software
from caleta.display.exhibits.length_cohort_words import F_01, F_MAX, F_TWO_THIRDS, STATUS_SPANISH

from . import advice, cohort
from .biology_tables import (
    annual_weights,
    fecundity,
    growth_parameters,
    maturity,
    mean_lengths,
    modes,
    mortality,
    pooled_weights,
)
from .fishery_tables import (
    bycatch,
    cpue,
    fleet_summary,
    gear_trials,
    glm_factors,
    logbook,
    occurrence,
    power_classes,
    regressions,
    vessels,
)
from .stock_tables import (
    grounds,
    model_parameters,
    numbers_at_age,
    objectives,
    production,
    raised_biomass,
    stock_history,
    structure,
    swept_area,
)
from .words import POLICIES


def key_figures(run: Run) -> Table:
    last, surveyed = run["asct.last_year"], run["swept.last_year"]
    rows = [
        (f"Biomasa por área barrida en todo el litoral, {surveyed}", f"swept.raised_biomass_t[{surveyed}]", "t"),
        (f"Biomasa total del modelo, {last}", f"asct.biomass_t[{last}]", "t"),
        (f"Mortalidad por pesca, {last}", "status.f", "1/year"),
        (f"{F_01}, hasta la edad {run['ypr.last_age']}", "ypr.f01", "1/year"),
        (f"{F_01}, hasta la edad {run['ypr_short.last_age']}", "ypr_short.f01", "1/year"),
        *(
            (f"Captura de largo plazo con {name}", f"projection.long_term_catch_t[{p}]", "t")
            for p, name in POLICIES.items()
        ),
    ]
    digits = [-2 if unit == "t" else 3 for *_, unit in rows]
    return Table.of_indicators([(name, run[key], unit) for name, key, unit in rows], digits=digits)


def reference_points(run: Run) -> Table:
    names = [
        "Hasta la longevidad (adoptado)",
        "Edades del modelo",
        "Edades del modelo, con grupo plus",
        "Clave reescalada",
        "$M$ menor",
        "$M$ mayor",
    ]
    cases = advice.CASES
    ages = [format_range(cohort.ages(run)[0], run[f"{case}.last_age"]) + "+" * (case == "ypr_plus") for case in cases]
    return Table(
        [
            Field("Caso", map(Markdown, names)),
            Field("Edades", ages),
            *(
                Field(name, [run[f"{case}.{key}"] for case in cases], unit="1/year", digits=3)
                for key, name in ({"m": "$M$"} | POLICIES).items()
            ),
            Field("Estado", [STATUS_SPANISH[run[f"{case}.status_code"]].capitalize() for case in cases]),
        ]
    )


def status(run: Run) -> Table:
    f, length = run["status.f"], run["maturity.last_mean_length_mm"]
    rows = [
        (f"$F$ > {F_01}", f, "ypr.f01", "above_f01", "Riesgo de sobrepesca por crecimiento a largo plazo"),
        (f"$F$ > {F_MAX}", f, "ypr.fmax", "above_fmax", "Sobrepesca por crecimiento"),
        (
            f"$F$ > {F_TWO_THIRDS}",
            f,
            "ypr.f_two_thirds",
            "above_f_two_thirds",
            "Riesgo de sobrepesca por reclutamiento",
        ),
        (r"$\bar{L}$ < $L^*$", length, "critical.length_mm", "mean_length_below_critical", "Se pierde crecimiento"),
        (
            r"$\bar{L}$ > $L_{50}$",
            length,
            "maturity.last_l50_mm",
            "mean_length_above_l50",
            "Predominan hembras maduras",
        ),
    ]
    tests, values, references, flags, meanings = zip(*rows, strict=True)
    return Table(
        [
            Field("Prueba", [Markdown(test.replace(" ", "\u00a0")) for test in tests]),
            Field("Significado, si se cumple", meanings),
            Field("Valor", values, digits="each"),
            Field("Referencia", [run[key] for key in references], digits="each"),
            Field("Se cumple", ["Sí" if run[f"status.{flag}"] else "No" for flag in flags]),
        ],
        note=r"Mortalidades en año⁻¹ y tallas en mm. $\bar{L}$ es la última talla media de las hembras desembarcadas.",
    )


def policies(run: Run) -> Table:
    table = advice.policies(run)
    quota = run.parameter("quota_1997", above=0)
    return Table(
        [
            Field("Política", map(Markdown, POLICIES.values())),
            Field("$F$", advice.points(run).values(), unit="1/year", digits=3),
            Field("Biomasa mínima", table["min_biomass_t"], unit="t", digits=-2),
            Field("Año del mínimo", table["min_year"], unit="calendar year"),
            Field("Biomasa de largo plazo", table["long_term_biomass_t"], unit="t", digits=-2),
            Field("Captura de largo plazo", table["long_term_catch_t"], unit="t", digits=-2),
            Field("Respecto de la cuota", 100 * table["long_term_catch_t"] / quota, unit="%", digits=0),
        ],
        note=f"La cuota de comparación es de {format_number(quota, 0, unit='t')}.",
    )


def projection(run: Run) -> Table:
    paths = advice.projections(run)
    years = cohort.years(run)[-1] + 1
    fields = [Field("Año", range(years, years + run.integer("projection_years")), unit="calendar year")]
    for name, header in {"biomass": "Biomasa", "catch": "Captura"}.items():
        for policy, path in paths.items():
            pairs = zip(path[f"{name}_t"] / 1e3, path[f"{name}_sd_t"] / 1e3, strict=True)
            cells = [f"{format_number(mean, 1)}\u00a0({format_number(sd, 1)})" for mean, sd in pairs]
            fields.append(Field(f"{header}, {POLICIES[policy]}", cells, unit="thousand t"))
    return Table(fields)


def parameters(run: Run) -> Table:
    descriptions = {
        "natural_mortality": ("Mortalidad natural adoptada", "1/year"),
        "length_min": ("Talla inicial de la curva de sobrevivencia", "mm"),
        "length_max_observed": ("Mayor talla observada", "mm"),
        "wing_spread_ratio": ("Abertura entre alas por metro de relinga", ""),
        "swept_area_vulnerability": ("Vulnerabilidad a la red", ""),
        "swept_area_errors": ("Errores estándar a cada lado de la biomasa", ""),
        "north_limit_deg_s": ("Límite del sector norte", "°S"),
        "north_covered_deg_s": ("Latitud que indica cobertura del norte", "°S"),
        "quota_1997": ("Cuota de comparación", "t"),
    }
    return annexes.parameter_table(run, descriptions)
