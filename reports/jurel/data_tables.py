"""Tables of the fleets, the surveys and the indices."""

from collections.abc import Iterable
from typing import Any

import pandas as pd

from caleta import Run
from caleta.display import Field, Table, format_range, format_unit, month_name

from . import catches, schemas, surveys
from .names import markup, name
from .runs import indices


def years(values: Iterable[int]) -> Field:
    return Field("Año", values, unit="calendar year")


def _zones(keys: Iterable[str]) -> Field:
    """Every row names its zone, since a table may break across pages or be downloaded."""
    zones = pd.Series(list(keys))
    oceanic = zones.str.startswith("oceanic_").all()
    labels = zones.map(name).str.removeprefix("Oceánica ").str.capitalize() if oceanic else zones.map(name)
    return Field("Zona oceánica" if oceanic else "Zona", labels)


def short_name(zone: str) -> str:
    return markup(name(zone).removeprefix("Chile ").capitalize())


def _months(rows: pd.DataFrame) -> Field:
    spans = zip(rows["start_month"], rows["end_month"], strict=True)
    return Field("Meses", ["–".join(dict.fromkeys(month_name(month).lower() for month in span)) for span in spans])


def _columns(matrix: pd.DataFrame, **options: Any) -> list[Field]:
    return [Field(markup(label), values, **options) for label, values in matrix.items()]


# Fleets


def soviet_effort(run: Run, kind: str) -> Table:
    zones = catches.part(surveys.soviet_hours(run, "year", "zone"), kind, schemas.SOVIET_ANNUAL).unstack("zone")
    total = surveys.soviet_hours(run, "year").loc[kind]
    parts = {zone: zones.xs(zone, axis=1, level="zone") for zone in zones.columns.unique("zone")} | {"Total": total}
    fields = [years(total.index), Field("Captura total", total["catch"], unit="thousand t", digits=1)]
    for zone, rows in parts.items():
        short = markup(name(zone).removeprefix("Oceánica ").replace("suroccidental", "suroccid."))
        fields += [
            Field(
                f"Esfuerzo {short.lower() if zone == 'Total' else short}", rows["effort"], unit="thousand h", digits=1
            ),
            Field(f"CPUE {short.lower() if zone == 'Total' else short}", rows["cpue"], unit="t/h", digits=2),
        ]
    return Table(fields)


def soviet_vessels(run: Run, column: str) -> Table:
    matrix = surveys.soviet_days(run, "zone", "year", "vessel_type")[column].unstack()
    zones, labels = (matrix.index.get_level_values(level) for level in ("zone", "year"))
    total = surveys.soviet_days(run, "zone", "year")[column].rename("Todos")
    return Table([_zones(zones), years(labels), *_columns(matrix.join(total), digits=int(column == "cpue"))], stub=2)


def soviet_months(run: Run, column: str) -> Table:
    matrix = surveys.soviet_days(run, "zone", "year", "month")[column].unstack().rename(columns=month_name)
    zones, labels = (matrix.index.get_level_values(level) for level in ("zone", "year"))
    return Table([_zones(zones), years(labels), *_columns(matrix, digits=0)], stub=2)


def soviet_rate_by_month(run: Run) -> Table:
    matrix = run.table(schemas.SOVIET_BY_MONTH).pivot(
        index=["zone", "vessel_type"], columns="month", values="cpue_t_per_vessel_day"
    )
    zones, vessels = (matrix.index.get_level_values(level) for level in (0, 1))
    return Table(
        [_zones(zones), Field("Barco", vessels), *_columns(matrix.rename(columns=month_name), digits=0)],
        stub=2,
    )


def soviet_rate_by_year(run: Run) -> Table:
    matrix = run.table(schemas.SOVIET_BY_YEAR).pivot(
        index=["zone", "year"], columns="vessel_type", values="cpue_t_per_vessel_day"
    )
    zones, labels = (matrix.index.get_level_values(level) for level in (0, 1))
    return Table([_zones(zones), years(labels), *_columns(matrix, digits=1)], stub=2)


def vessel_size(run: Run) -> Table:
    matrix = run.table(schemas.LOADINGS).pivot(index=["zone", "variable"], columns="component", values="loading")
    zones, variables = (matrix.index.get_level_values(level) for level in (0, 1))
    return Table([_zones(zones), Field("Variable", map(name, variables)), *_columns(matrix.add_prefix("CP"), digits=3)])


def fishing_power(run: Run) -> Table:
    rows = run.table(schemas.POWER)
    matrix = rows.pivot_table(index="term", columns=["zone", "response"], values="coefficient", sort=False)
    matrix = matrix.sort_index(key=lambda terms: terms.str.count(":"), kind="stable")
    terms = [" × ".join(map(name, term.split(":"))) for term in matrix.index]
    columns = [
        Field(f"{short_name(zone)}, {markup(response)}", values, digits=3)
        for (zone, response), values in matrix.items()
    ]
    return Table([Field("Término", terms), *columns])


def standard_effort(run: Run) -> Table:
    matrix = run.table(schemas.EFFORT).pivot(index="year", columns="series", values="effort_standard_trips")
    return Table([years(matrix.index), *_columns(matrix, unit="trips", digits=0)])


# Surveys and indices


def intensity(run: Run) -> Table:
    rows = surveys.intensity(run).reset_index()
    return Table(
        [
            _zones(rows["zone"]),
            years(rows["year"]),
            Field("Área", rows["area_thousand_km2"], unit="thousand km2", digits=0),
            Field("Volumen ocupado", rows["volume_thousand_km3"], unit="thousand km3", digits=1),
            Field("Volumen filtrado", rows["filtered_volume_thousand_km3"], unit="thousand km3", digits=2),
            Field("Captura", rows["catch_thousand_t"], unit="thousand t", digits=1),
            Field("$u$", rows["pct"], unit="%", digits=1),
            Field("Biomasa", 1000 * rows["biomass"], unit="thousand t", digits=0),
            Field("Densidad", rows["density"], unit="t/km2", digits=1),
        ],
        stub=2,
    )


def _survey(rows: pd.DataFrame) -> list[Field]:
    return [years(rows["year"]), _months(rows), Field("Área", rows["area_nmi2"], unit="nmi2", digits=0)]


def swept_area(run: Run) -> Table:
    rows = surveys.swept(run)
    return Table(
        [
            _zones(rows["zone"]),
            *_survey(rows),
            Field("Biomasa con $q = 1$", rows["biomass_q1_thousand_t"], unit="thousand t", digits=0),
            Field("Biomasa corregida", rows["biomass"], unit="thousand t", digits=0),
            Field("En el área de referencia", rows["reference_biomass"], unit="thousand t", digits=0),
            Field("Densidad corregida", rows["density"], unit="t/nmi2", digits=1),
        ]
    )


def _estimates(rows: pd.DataFrame, header: str) -> list[Field]:
    biomass = Field(header, rows["biomass"], unit="million t", digits=2)
    return [biomass, Field("Densidad", rows["density"], unit="t/nmi2", digits=1)]


def acoustic_surveys(run: Run) -> Table:
    rows = surveys.acoustic(run)
    return Table([Field("Crucero", map(str, rows.index)), *_survey(rows), *_estimates(rows, "Biomasa")])


def egg_surveys(run: Run) -> Table:
    rows = surveys.eggs(run)
    eggs = Field("Producción diaria", rows["daily_eggs_per_m2"], unit="huevos/m²", digits=1)
    return Table([Field("Crucero", map(str, rows.index)), *_survey(rows), eggs, *_estimates(rows, "Biomasa desovante")])


def schools(run: Run) -> Table:
    rows = run.table(schemas.SCHOOLS)
    return Table(
        [
            _zones(rows["zone"]),
            years(rows["year"]),
            _months(rows),
            Field("Altura", rows["height_m"], unit="m"),
            Field("Diámetro", rows["diameter_m"], unit="m"),
            Field("Volumen", rows["volume_m3"], unit="m3"),
            Field("Profundidad", rows["depth_m"], unit="m"),
            Field("Número", rows["schools_per_nmi2"], unit="por mn²"),
            Field("Densidad", rows["fish_density_kg_per_m3"], unit="kg/m³", digits=3),
        ]
    )


def index_summary(run: Run) -> Table:
    rows = surveys.index_summary(run)
    return Table(
        [
            Field("Índice", map(name, rows.index)),
            Field("Unidad", [name(format_unit(unit)) for unit in rows["unit"]]),
            Field("Período", [format_range(row.first, row.last, unit="calendar year") for row in rows.itertuples()]),
            Field("Años", rows["count"]),
            Field("Media", rows["mean"], digits="each"),
            Field("CV", 100 * rows["cv"], unit="%", digits=1),
        ]
    )


def index_values(run: Run) -> Table:
    return Table([years(indices(run).index), *_columns(indices(run))])
