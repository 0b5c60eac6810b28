"""Tables of the swept-area chain."""

from caleta.assessment import Run
from caleta.assessment.chains._swept_area.survey import ESTIMATORS, last_survey, series, surveys
from caleta.assessment.chains._zones import RISKS_PCT
from caleta.display import Field, Table, format_number, tr
from caleta.display._numbers import CALENDAR_YEAR
from caleta.display.exhibits.swept_area_words import STATUS_ENGLISH, STATUS_SPANISH
from caleta.display.survey_plots import estimator_name

__all__ = ["biomass", "catch_at_risk", "key_figures", "sensitivity", "strata", "strata_by_year"]


def key_figures(run: Run) -> Table:
    last, ahead = run["survey.last_year"], run["advice.year"]
    rows = [
        (tr(f"Biomasa, {last}", f"Biomass, {last}"), "stock.biomass_t", "t"),
        (tr("Coeficiente de variación", "Coefficient of variation"), "stock.cv", ""),
        (tr("Biomasa de referencia", "Reference biomass"), "reference.biomass_t", "t"),
        (tr("Biomasa relativa a la referencia", "Biomass over the reference"), "advice.biomass_ratio", ""),
        (tr("Tasa de explotación aplicada", "Harvest rate applied"), "advice.harvest_rate", ""),
        (tr(f"CBA recomendada, {ahead}", f"Recommended catch, {ahead}"), "cba.recommended_t", "t"),
    ]
    known = [(name, run[key], unit) for name, key, unit in rows if run[key] is not None]
    return Table.of_indicators(known, total=True)


def biomass(run: Run) -> Table:
    table = series(run)
    fields = [
        Field(tr("Año", "Year"), table.index, unit=CALENDAR_YEAR),
        Field(tr("Lances", "Hauls"), table["hauls"]),
        Field(tr("Biomasa", "Biomass"), table["biomass"], unit="t"),
        Field(tr("Límite inferior", "Lower limit"), table["lower"], unit="t"),
        Field(tr("Límite superior", "Upper limit"), table["upper"], unit="t"),
        Field("CV", table["cv"], digits=2),
    ]
    if table["landings"].notna().any():
        fields.append(Field(tr("Desembarque", "Landings"), table["landings"], unit="t"))
        fields.append(Field(tr("Tasa de explotación", "Harvest rate"), table["harvest_rate"], digits=3))
    return Table(fields)


def strata(run: Run) -> Table:
    """The last survey."""
    survey = last_survey(run)
    table = survey.strata

    def summed(name: str) -> list[float]:
        return [*table[name], table[name].sum()]

    return Table(
        [
            Field(tr("Estrato", "Stratum"), [*map(str, table.index), "Total"]),
            Field(tr("Área", "Area"), summed("area"), unit="km2"),
            Field(tr("Lances", "Hauls"), summed("hauls")),
            Field(tr("Con captura", "With catch"), summed("positive_hauls")),
            Field(tr("Densidad", "Density"), [*table["density"], survey.density], unit="t/km2"),
            Field(tr("Error estándar", "Standard error"), [*table["density_se"], survey.density_se], unit="t/km2"),
            Field(tr("Biomasa", "Biomass"), summed("biomass"), unit="t"),
        ],
        total=True,
    )


def strata_by_year(run: Run) -> Table:
    rows = [(year, row) for year, survey in surveys(run).items() for row in survey.strata.itertuples()]
    return Table(
        [
            Field(tr("Año", "Year"), [year for year, _ in rows], unit=CALENDAR_YEAR),
            Field(tr("Estrato", "Stratum"), [str(row.Index) for _, row in rows]),
            Field(tr("Área", "Area"), [row.area for _, row in rows], unit="km2"),
            Field(tr("Lances", "Hauls"), [row.hauls for _, row in rows]),
            Field(tr("Densidad", "Density"), [row.density for _, row in rows], unit="t/km2"),
            Field(tr("Error estándar", "Standard error"), [row.density_se for _, row in rows], unit="t/km2"),
            Field(tr("Biomasa", "Biomass"), [row.biomass for _, row in rows], unit="t"),
        ],
        stub=2,
    )


def catch_at_risk(run: Run) -> Table:
    columns = [Field(format_number(risk, 0, unit="%"), [run[f"cba.catch_t[{risk}]"]]) for risk in RISKS_PCT]
    return Table([Field(tr("Riesgo", "Risk"), [tr("Captura (t)", "Catch (t)")]), *columns])


def sensitivity(run: Run) -> Table:
    def each(name: str) -> list:
        return [run[f"sens.{estimator}.{name}"] for estimator in ESTIMATORS]

    statuses = [tr(STATUS_SPANISH, STATUS_ENGLISH)[code].capitalize() for code in each("status_code")]
    return Table(
        [
            Field(tr("Estimador", "Estimator"), map(estimator_name, ESTIMATORS)),
            Field(tr("Biomasa", "Biomass"), each("biomass_t"), unit="t"),
            Field("CV", each("cv"), digits=2),
            Field(tr("CBA", "Catch"), each("recommended_t"), unit="t"),
            Field(tr("Estado", "Status"), statuses),
        ]
    )
