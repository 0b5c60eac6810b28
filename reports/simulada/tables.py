"""The report's tables: those of the standard chain, and those of the raw records."""

from caleta import Run
from caleta.display import Field, Markdown, Table, escape, format_number, format_unit
from caleta.display.exhibits import annexes
from caleta.display.exhibits.annexes import input_files, software
from caleta.display.exhibits.length_model_tables import (
    catch_at_risk,
    fitted_parameters,
    index_diagnostics,
    key_figures,
    model_series,
    population,
    projections,
    retrospective,
    sensitivity,
    status_zones,
)
from caleta.display.survey_plots import estimator_name
from caleta.fitting.estimate import critical_value

from . import catch_rates, compositions, inputs, survey, truth, words

YEAR = "calendar year"
PARAMETERS = {
    "natural_mortality": ("Mortalidad natural, $M$", "1/year"),
    "linf": (r"Talla asintótica impuesta, $L_\infty$", "cm"),
    "k": ("Coeficiente de crecimiento impuesto, $k$", "1/year"),
    "sigma_r": (r"Desviación del reclutamiento, $\sigma_R$", ""),
    "spawning_time": ("Fecha del desove", "year"),
    "survey_time": ("Fecha del crucero", "year"),
    "cpue_time": ("Fecha de la CPUE", "year"),
    "landings_cv": ("CV del desembarque", ""),
    "cpue_process_cv": (r"Variación anual de la capturabilidad, $\sigma_q$", ""),
    "growth_youngest_age": ("Menor edad del ajuste de crecimiento", "year"),
    "risk_adopted": ("Riesgo adoptado", ""),
    "discard_fraction": ("Fracción descartada", ""),
}


def parameters(run: Run) -> Table:
    return annexes.parameter_table(run, PARAMETERS)


def fishery(run: Run) -> Table:
    years = inputs.years(run)
    logged = catch_rates.nominal(run).reindex(years)
    return Table(
        [
            Field("Año", years, unit=YEAR),
            Field("Desembarque", inputs.landings(run).groupby("year").sum(), unit="t", digits=0),
            Field("Viajes", logged["records"], digits=0),
            Field("Sin captura", 100 * logged["empty_share"], unit="%", digits=1),
            Field("Captura", logged["catch"], unit="t", digits=0),
            Field("Esfuerzo", logged["effort"], unit="h", digits=0),
            Field("Esfuerzo estándar total", catch_rates.standard_effort(run), unit="h", digits=0),
        ],
        note="Los viajes, la captura y el esfuerzo son los de las bitácoras. El esfuerzo estándar total es el "
        "desembarque dividido por la CPUE estandarizada.",
    )


def deviance(run: Run) -> Table:
    table = catch_rates.adopted(run).deviance_table().reset_index()
    return Table(
        [
            Field("Componente", table["part"].map({"rate": "Tasa de captura", "presence": "Presencia"})),
            Field("Término", [words.FACTORS.get(term, "Nulo") for term in table["term"]]),
            Field("G. l.", table["df"], digits=0),
            Field("Devianza", table["deviance"], digits=1),
            Field("Devianza residual", table["residual_deviance"], digits=1),
            Field("Explicada", table["explained_pct"], unit="%", digits=1),
            Field("$p$", [f"< {format_number(0.001, 3)}" if p < 0.001 else p for p in table["p_value"]], digits=3),
        ]
    )


def surveys(run: Run) -> Table:
    adopted = survey.adopted(run)
    estimates = [
        Field(estimator_name(name), [one.biomass for one in survey.biomass(run, name).values()], unit="t", digits=0)
        for name in survey.ESTIMATORS
    ]
    return Table(
        [
            Field("Año", adopted, unit=YEAR),
            Field("Lances", [one.strata["hauls"].sum() for one in adopted.values()]),
            Field("Con captura", [one.strata["positive_hauls"].sum() for one in adopted.values()]),
            *estimates,
            Field("CV", [one.cv for one in adopted.values()], digits=2),
        ],
        note="El CV es el del estimador adoptado.",
    )


def life_history(run: Run) -> Table:
    keys = [key for key in words.QUANTITIES if key.startswith(("weight", "growth", "maturity"))]
    parts = {"Estimación": ".", "Error estándar": ".sd.", "Límite inferior": ".lower.", "Límite superior": ".upper."}
    digits = [5, 3, 2, 3, 2, 2, 2]
    columns = [
        Field(name, [run[key.replace(".", part)] for key in keys], digits=digits) for name, part in parts.items()
    ]
    return Table([Field("Parámetro", map(_named, keys)), *columns])


def length_samples(run: Run) -> Table:
    years, fields = inputs.years(run), []
    for gear, unit in (("fleet", "Viajes"), ("survey", "Lances")):
        table = compositions.summary(run, gear).reindex(years)
        fields += [
            Field(unit, table["units"], digits=0),
            Field("Peces", table["fish"], digits=0),
            Field("Talla media", table["mean"], unit="cm", digits=1),
            Field("$n$ efectivo", table["sample_size"], digits=0),
        ]
    return Table([Field("Año", years, unit=YEAR), *fields])


def true_parameters(run: Run) -> Table:
    table = truth.comparison(run)
    rows = table.loc[[key for key in words.QUANTITIES if key in table.index]]
    return Table(
        [
            Field("Cantidad", map(_named, rows.index)),
            Field("Verdadero", rows["true"], digits="each"),
            Field("Estimado", rows["estimate"], digits="each"),
            Field("Error", 100 * rows["error"], unit="%", digits=1),
            Field("CV", 100 * rows["cv"], unit="%", digits=1),
            Field("$z$", rows["z"], digits=1),
        ]
    )


def true_series(run: Run) -> Table:
    series = {name: truth.yearly(run, key) for key, (name, _) in words.TRUE_SERIES.items()}
    covered = [(rows["z"].abs() <= critical_value(0.95)).sum() for rows in series.values()]
    return Table(
        [
            Field("Serie", series),
            Field("Años", map(len, series.values())),
            Field("Error medio", [100 * rows["error"].mean() for rows in series.values()], unit="%", digits=1),
            Field("CV medio", [100 * rows["cv"].mean() for rows in series.values()], unit="%", digits=1),
            Field("Años cubiertos", covered),
            Field("Mayor $z$ absoluto", [rows["z"].abs().max() for rows in series.values()], digits=1),
        ]
    )


def _named(key: str) -> Markdown:
    name, unit = words.QUANTITIES[key]
    return Markdown(f"{name} ({escape(format_unit(unit))})" if unit else name)
