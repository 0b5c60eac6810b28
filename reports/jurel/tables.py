"""The report's tables: those of the standard chain, those of the data, and those of production and the seven runs."""

import pandas as pd

from caleta import Run
from caleta.assessment.chains.vpa import last_year, trajectory
from caleta.display import Field, Markdown, Table, month_name
from caleta.display.exhibits import annexes
from caleta.display.exhibits import vpa_tables as standard
from caleta.display.exhibits.annexes import input_files, published_comparison, software
from caleta.display.exhibits.vpa_tables import (
    abundance,
    amount,
    catch_at_age,
    catch_options,
    key_figures,
    projection_at_age,
    projection_inputs,
    reference_points,
    retrospective_errors,
    risk,
    uncertainty,
    weight_at_age,
)
from caleta.display.exhibits.vpa_words import STATUS_SPANISH, SYMBOLS

from . import production, runs
from .age_tables import (
    anova,
    growth_and_mortality,
    key,
    key_agreement,
    length_at_age,
    length_frequency,
    mean_composition,
    method_catch,
    raising_factors,
    working_cells,
    zone_composition,
)
from .assessment import variations
from .data_tables import (
    acoustic_surveys,
    egg_surveys,
    fishing_power,
    index_summary,
    index_values,
    intensity,
    schools,
    soviet_effort,
    soviet_months,
    soviet_rate_by_month,
    soviet_rate_by_year,
    soviet_vessels,
    standard_effort,
    swept_area,
    vessel_size,
    years,
)
from .names import INDICES, markup, name

VARIATIONS = {
    "base": "Corrida seleccionada",
    "inverse_cv": "Índices ponderados por 1/CV²",
    "equal": "Índices con igual peso",
    "log": "Residuos logarítmicos",
    "printed_catch": "Sin las celdas inferidas",
    "m_low": "$M$ menor",
    "m_high": "$M$ mayor",
}
PARAMETERS = {
    "natural_mortality": ("Mortalidad natural", "1/year"),
    "adopted_f01": ("$F_{0.1}$ adoptado en el informe original", "1/year"),
    "interim_catch": ("Captura supuesta para el año intermedio", "t"),
    "risk_catch_last_year": ("Umbral de captura del último año", "t"),
    "risk_catch_interim_year": ("Umbral de captura del año intermedio", "t"),
    "risk_abundance_cv": ("CV de la abundancia en el análisis de riesgo", ""),
    "virgin_ssb": ("Biomasa desovante virginal supuesta", "t"),
    "ricker_spr_fraction": ("Fracción de BDR con reclutamiento máximo", ""),
    "full_exploitation_fraction": ("Umbral de plena explotación", ""),
    "swept_area_catchability": ("Capturabilidad del arrastre", ""),
    "swept_area_reference_area": ("Área de referencia", "nmi2"),
    "seasonal_level_max": ("Nivel asintótico, $A$", "thousand t"),
    "seasonal_level_shape": ("Forma del nivel, $m$", ""),
    "seasonal_level_rate": ("Tasa del nivel, $g$", "1/month"),
    "seasonal_amplitude_max": ("Amplitud asintótica, $D$", "thousand t"),
    "seasonal_amplitude_shape": ("Forma de la amplitud, $v$", ""),
    "seasonal_amplitude_rate": ("Tasa de la amplitud, $h$", "1/month"),
    "seasonal_frequency": ("Frecuencia, $n$", "1/month"),
    "seasonal_phase": (r"Fase, $\varphi$", "rad"),
}


def parameters(run: Run) -> Table:
    return annexes.parameter_table(run, PARAMETERS)


def seasonal(run: Run) -> Table:
    rows, months = production.monthly_landings(run), list(production.MONTHS)
    observed = rows[rows["year"] == run["seasonal.year"]].set_index("month")["landings_t"].reindex(months)
    series = {
        "Pronóstico": pd.Series([run[f"seasonal.forecast_t[{month}]"] for month in months]),
        "Observado": observed,
    }
    fields = [Field(header, [*values, values.sum()], unit="t", digits=0) for header, values in series.items()]
    if run["seasonal.r2"] is not None:
        for part, header in {
            "forecast": "Nuevo ajuste",
            "lower": "Límite inferior",
            "upper": "Límite superior",
        }.items():
            values = [run[f"seasonal.refit.{part}_t[{month}]"] for month in months]
            fields.append(Field(header, [*values, sum(values) if part == "forecast" else None], unit="t", digits=0))
    return Table([Field("Mes", [*map(month_name, months), "Total"]), *fields], total=True)


def shot(run: Run) -> Table:
    table, (landings, biomass) = production.shot_table(run), production.landings_and_biomass(run)
    table = table.assign(landings=landings, biomass=biomass, surplus=production.surplus(run)["surplus"])
    headers = {
        "landings": "$Y$",
        "biomass": "$B$",
        "harvest_ratio": "$Y/B$",
        "production": "$P$",
        "production_estimated": r"$\hat{P}$",
        "biomass_estimated": r"$\hat{B}$",
        "status_quo_catch": r"$Y_{\mathrm{sq}}$",
        "landings_estimated": r"$\hat{Y}$",
        "surplus": "$X$",
    }
    return Table([years(table.index), *(Field(header, table[column], digits=3) for column, header in headers.items())])


def run_comparison(run: Run) -> Table:
    every = runs.EFFORT_RUNS + runs.ADAPT_RUNS
    series = [trajectory(run, runs.solution(run, label)) for label in every]
    last = pd.DataFrame([table.iloc[-1] for table in series])
    return Table(
        [
            Field(
                "Corrida",
                [Markdown(f"**{markup(label)}**" if label == "adapt_multi" else markup(label)) for label in every],
            ),
            Field("Desde", [table.index[0] for table in series], unit="calendar year"),
            amount("Biomasa total", last["biomass_t"], "t"),
            amount("Biomasa desovante", last["ssb_t"], "t"),
            amount("Reclutas", last["recruits_thousands"], "thousands"),
            amount("$F$ media", last["fbar"], "1/year"),
            Field("Ajuste", ["Sin avisos" if run[f"{label}.health"] else "Con avisos" for label in every]),
        ]
    )


def effort_catchability(run: Run, kind: str) -> Table:
    ages, fields = runs.stock(run).catch.columns, []
    for series, label in (("fip", "FIP"), ("own", "propio")):
        for column, header, unit, digits in (
            ("q_1e5", "$q$", "1e-5/trip", 3),
            ("sd_log_q", "DE", "", 3),
            ("cv_pct", "CV", "%", 1),
        ):
            values = [run[f"ls_{kind}_{series}.{column}[{age}]"] for age in ages]
            fields.append(Field(f"{header}, {label}", values, unit=unit, digits=digits))
    return Table([Field("Edad", map(str, ages)), *fields])


def partial_f(run: Run, of: str) -> Table:
    return standard.year_by_age(runs.partial_f(run, of), 3, note="Cifras en año⁻¹.")


def stock_summary(run: Run, of: str = "adapt_multi") -> Table:
    return standard.stock_summary(run, runs.solution(run, of))


def fishing_mortality(run: Run, of: str = "adapt_multi") -> Table:
    return standard.fishing_mortality(run, runs.solution(run, of))


def survivors(run: Run, of: str = "adapt_multi") -> Table:
    return standard.survivors(run, runs.adapt_fit(run, of))


def catchability(run: Run, of: str = "adapt_multi") -> Table:
    return standard.catchability(run, runs.adapt_fit(run, of), INDICES)


def index_settings(run: Run) -> Table:
    rows = runs.index_settings(run)
    return Table(
        [
            Field("Índice", map(name, rows.index)),
            Field("Selectividad de la flota", map(name, rows["catch_zone"])),
            Field("Edades", [f"{row.min_age}–{row.max_age}" for row in rows.itertuples()]),
            Field("Peso inferido", rows["weight"], digits="exact"),
            Field("Aporte a $SC$", [run[f"runs.index_share_pct[{index}]"] for index in rows.index], unit="%", digits=2),
        ]
    )


def sensitivity(run: Run) -> Table:
    def column(result: str) -> list[float]:
        return [run[f"sens.{case}.{result}"] for case in variations(run)]

    names = [VARIATIONS[case] + " †" * run[f"sens.{case}.on_bound"] for case in variations(run)]
    return Table(
        [
            Field("Supuesto", map(Markdown, names)),
            amount(f"Biomasa {last_year(run)}", column("biomass_t"), "t"),
            amount(SYMBOLS["f_status_quo"], column("f_status_quo"), "1/year"),
            amount(SYMBOLS["f01"], column("f01"), "1/year"),
            Field(
                f"Captura con {SYMBOLS['f01']}",
                pd.Series(column("tac_f01_t"), dtype=float) / 1000,
                unit="thousand t",
                digits=0,
            ),
            Field("Estado", [STATUS_SPANISH[code].capitalize() for code in column("code")]),
        ],
        note="† La solución quedó sobre un límite de búsqueda: sus cifras dependen de él y no son una estimación."
        * any(column("on_bound")),
    )
