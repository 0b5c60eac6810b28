"""Tables of the swept-area biomass and of the cohort model."""

import numpy as np
import pandas as pd

from caleta import Run
from caleta.display import Field, Markdown, Table, escape, format_number, format_range, format_unit
from caleta.display.survey_plots import estimator_name
from caleta.models.sequential_cohort import CohortParameters

from . import cohort, inputs, survey
from .words import SEXES, named

MILLION = 1e6


def grounds(run: Run) -> Table:
    rows = survey.grounds(run)
    table = rows.pivot(index=["year", "focus"], columns="estimator")
    adopted = table.xs(run["swept.estimator"], axis=1, level="estimator")
    edges = [format_range(row.north_edge_deg_s, row.south_edge_deg_s, 1) for row in adopted.itertuples()]

    def densities(name: str) -> list[str]:
        pairs = zip(table["cpua_t_km2", name], table["std_error_t_km2", name], strict=True)
        return [f"{format_number(density, 2)}\u00a0({format_number(error, 2)})" for density, error in pairs]

    return Table(
        [
            Field("Año", table.index.get_level_values("year"), unit="calendar year"),
            Field("Foco", table.index.get_level_values("focus")),
            Field("Latitud", edges, unit="°S"),
            Field("Área", adopted["area_km2"], unit="km2", digits=0),
            *(Field(escape(estimator_name(name)), densities(name), unit="t/km2") for name in table["area_km2"]),
            Field("Biomasa", adopted["biomass_t"], unit="t", digits=0),
        ],
        stub=2,
    )


def limits(table: pd.DataFrame) -> list[Field]:
    return [
        Field(name, map(format_range, table[f"{prefix}lower_t"], table[f"{prefix}upper_t"], [0] * len(table)), unit="t")
        for prefix, name in {"": "Límites, errores sumados", "independent_": "Límites, errores independientes"}.items()
    ]


def swept_area(run: Run) -> Table:
    table = survey.annual(run)
    return Table(
        [
            Field("Año", table.index.get_level_values("year"), unit="calendar year"),
            Field("Estimador", map(estimator_name, table.index.get_level_values("estimator"))),
            Field("Área", table["area_km2"], unit="km2", digits=0),
            Field("CPUA", table["cpua_t_km2"], unit="t/km2", digits=2),
            Field("Biomasa", table["biomass_t"], unit="t", digits=0),
            Field("Error sumado", table["se_t"], unit="t", digits=0),
            *limits(table),
        ],
        stub=2,
    )


def raised_biomass(run: Run) -> Table:
    table = survey.raised(run)
    fished = survey.annual(run).xs(run["swept.estimator"], level="estimator")["biomass_t"]
    return Table(
        [
            Field("Año", table.index, unit="calendar year"),
            Field("En los focos", fished, unit="t", digits=0),
            Field("Expandida", ["Sí" if flag else "No" for flag in table["is_raised"]]),
            Field("En todo el litoral", table["biomass_t"], unit="t", digits=0),
            *limits(table),
        ]
    )


def structure(run: Run, quantity: str) -> Table:
    rows = survey.structure(run, "focus", "sex", "age")[quantity].unstack(["sex", "age"], fill_value=0)
    rows = pd.concat([rows.rename(index=str), rows.sum().to_frame("Total").T])
    fields, total = [Field("Foco", rows.index)], rows.sum(axis=1)
    for sex in (sex for sex in SEXES if sex in rows):
        fields += [Field(f"{SEXES[sex]}, edad {age}", values, digits=0) for age, values in rows[sex].items()]
        fields.append(Field(f"{SEXES[sex]}, total", rows[sex].sum(axis=1), digits=0))
    fields += [Field("Total", total, digits=0), Field("Del stock", 100 * total / total.iloc[-1], unit="%", digits=1)]
    return Table(fields, total=True)


def model_parameters(run: Run) -> Table:
    periods = run.table(inputs.CATCHABILITY)[["first_year", "last_year"]].to_numpy()
    rows = [
        (r"Dispersión de la talla, $\sigma_a$", "mm"),
        (r"Dispersión de la talla, $\sigma_b$", "mm/√año"),
        ("Talla de media selección, $L_s$", "mm"),
        (r"Pendiente de la selección, $\gamma$", "1/mm"),
        *((f"Capturabilidad, {format_range(*period, unit='calendar year')}", "10⁻⁶ h⁻¹") for period in periods),
    ]

    def values(of: CohortParameters) -> list[float]:
        return [of.sd_intercept, of.sd_slope, of.l50, of.slope, *(MILLION * of.catchability)]

    fields = [Field("Parámetro", [Markdown(name) for name, _ in rows])]
    fields.append(Field("Valor", values(cohort.parameters(run)), digits=3))
    if cohort.is_fitted(run):
        fields.append(Field("Error estándar", values(cohort.fit(run).standard_errors), digits=3))
    return Table([*fields, Field("Unidad", [format_unit(unit) for _, unit in rows])])


def objectives(run: Run) -> Table:
    table = cohort.objectives(run)

    def scientific(column: str) -> list[str]:
        powers = np.floor(np.log10(table[column].where(table[column] > 0, 1))).astype(int)
        return [
            Markdown(f"{format_number(value / 10.0**power, 2)}\u00a0×\u00a010^{power}^" if value else "0")
            for value, power in zip(table[column], powers, strict=True)
        ]

    names = {"lambda_landings": r"$\lambda_Y$", "lambda_biomass": r"$\lambda_B$", "ssq_length_n2": "$SC_C$"}
    names |= {"ssq_landings_t2": "$SC_Y$", "ssq_biomass_t2": "$SC_B$", "total": "Total"}
    return Table(
        [
            Field("Ajuste", named({"final": "Final"}, table.index)),
            *(Field(name, scientific(column)) for column, name in names.items()),
            Field("Parte de $SC_C$", table["length_share_pct"], unit="%", digits=0),
        ]
    )


def stock_history(run: Run) -> Table:
    table = cohort.series(run)
    marked = table["effort_interpolated"]
    years = [f"{year} †" if interpolated else str(year) for year, interpolated in marked.items()]
    biomasses = {"biomass_t": "total", "vulnerable_biomass_t": "vulnerable", "spawning_biomass_t": "desovante"}
    return Table(
        [
            Field("Año", years),
            Field("Esfuerzo", table["effort_h"], unit="h", digits=0),
            Field("$F$", table["f"], unit="1/year", digits=3),
            *(Field(f"Biomasa {name}", table[column], unit="t", digits=0) for column, name in biomasses.items()),
            Field("Captura predicha", table["landings_t"], unit="t", digits=0),
            Field("Tasa de explotación", table["exploitation_pct"], unit="%", digits=1),
        ],
        note="† Esfuerzo interpolado: la mortalidad y la captura de ese año son aproximadas." if marked.any() else "",
    )


def numbers_at_age(run: Run) -> Table:
    numbers = cohort.history(run).abundance / MILLION
    fields = [Field("Año", cohort.years(run), unit="calendar year")]
    fields += [Field(f"Edad {age}", row, digits=1) for age, row in zip(cohort.ages(run), numbers.T, strict=True)]
    if cohort.is_fitted(run):
        errors = cohort.fit(run).standard_errors
        recruits = np.r_[errors.first_year[0], errors.recruits] / MILLION
        fields.append(Field("Error estándar de los reclutas", recruits, digits=1))
    return Table(fields)


def production(run: Run) -> Table:
    table, eggs = cohort.production(run), cohort.eggs(run).iloc[:-1]
    names = {"net": "Neta", "surplus": "Excedente", "total": "Total", "outgoing": "Sale del modelo"}
    return Table(
        [
            Field("Año", table.index, unit="calendar year"),
            *(Field(name, table[column], unit="t", digits=0) for column, name in names.items()),
            Field("Por unidad de biomasa", table["per_biomass"], unit="1/year", digits=2),
            Field("Huevos removidos", eggs["removal_pct"], unit="%", digits=1),
        ]
    )
