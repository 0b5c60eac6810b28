"""Tables of the lengths, the ages and the catch."""

import pandas as pd

from caleta import Run
from caleta.display import Field, Table, format_number
from caleta.display.exhibits.vpa_tables import numbers_by_age, year_by_age

from . import ageing, catches, schemas
from .data_tables import short_name, years

# Lengths and ages


def _by_length(counts: pd.DataFrame) -> Table:
    """Counts with their totals; a dash stands for none."""
    counts = counts.loc[counts.any(axis=1), counts.any()]
    counts = pd.concat([counts.rename(index="{:g}".format), counts.sum().to_frame("Total").T])
    table = Table.from_matrix(counts.mask(counts == 0), "Talla (cm)", digits=0, index_unit="")
    return Table(table.fields, total=True)


def length_frequency(run: Run) -> Table:
    return _by_length(ageing.lengths(run))


def key(run: Run, year: int | None = None) -> Table:
    counts = ageing.pooled_key(run) if year is None else ageing.keys(run).loc[year]
    return _by_length(counts.assign(Total=counts.sum(axis=1)))


def length_at_age(run: Run) -> Table:
    ages = ageing.pooled_key(run).columns
    means = ageing.yearly_mean_lengths(run).unstack(0).reindex(ages)
    return Table(
        [
            Field("Edad", map(str, ages)),
            *(Field(str(year), values, digits=1) for year, values in means.items()),
            Field("Clave conjunta", [run[f"alk.pooled_mean_length_cm[{age}]"] for age in ages], digits=1),
            Field("Peces de la clave conjunta", [run[f"alk.pooled_pct[{age}]"] for age in ages], unit="%", digits=2),
        ]
    )


def key_agreement(run: Run) -> Table:
    tests = ageing.key_agreement(run)
    return Table(
        [
            years(tests.index),
            Field("Pendiente", tests["slope"], digits=2),
            Field("$p$ (pendiente 1)", tests["slope_p_value"], digits=3),
            Field("Intercepto", tests["intercept"], digits=2),
            Field("$p$ (intercepto 0)", tests["intercept_p_value"], digits=3),
            Field("Mayor diferencia", tests["largest_gap"], unit="puntos", digits=1),
            Field("Concuerdan", ["Sí" if accepted else "No" for accepted in tests["accepted"]]),
        ]
    )


def anova(run: Run) -> Table:
    table = ageing.anova(run)
    return Table(
        [
            Field("Fuente", ["Edad", "Método", "Edad × método", "Entre años", "Total"]),
            Field("Suma de cuadrados", table["sum_of_squares"] / 1e12, unit="10¹² miles²", digits=2),
            Field("Grados de libertad", table["degrees_of_freedom"]),
            Field("Cuadrado medio", table["mean_square"] / 1e12, unit="10¹² miles²", digits=3),
            Field("Razón $F$", table["f"], digits=2),
            Field("$p$", table["p_value"], digits="each"),
        ],
        total=True,
    )


def method_catch(run: Run, method: str) -> Table:
    return numbers_by_age(catches.by_method(run).loc[method])


# Catch and mortality


def zone_composition(run: Run, zone: str) -> Table:
    total = catches.zone_totals(run).loc[zone]
    percent = 100 * catches.printed_catch(run).loc[zone].div(total, axis=0).dropna(how="all")
    percent = percent.loc[:, percent.any()]
    catch = Field("Total", total[percent.index] / 1000, unit="millions", digits=1)
    sums = percent.sum(axis=1)
    worst, note = (sums - 100).abs().idxmax(), ""
    # A smaller gap is the rounding of the printed percentages.
    if abs(sums[worst] - 100) > 0.5:
        note = (
            "Los porcentajes publicados no siempre suman cien, y no se reescalaron. "
            f"La suma más alejada es la de {worst}: {format_number(sums[worst], 1, unit='%')}."
        )
    return year_by_age(percent.mask(percent == 0), 1, catch, note=note)


def mean_composition(run: Run) -> Table:
    zones, ages = catches.printed_catch(run).index.unique("zone"), catches.printed_catch(run).columns
    columns = [
        Field(
            short_name(zone),
            [
                *(run[f"catch.mean_pct[{zone},{age}]"] or None for age in ages),
                run[f"catch.mean_thousands[{zone}]"] / 1000,
            ],
            digits=[2] * len(ages) + [0],
        )
        for zone in zones
    ]
    return Table([Field("Edad", [*map(str, ages), "Captura media (millones)"]), *columns], total=True)


def working_cells(run: Run) -> Table:
    cells, summed = run.table(schemas.WORKING_CELLS), catches.summed_catch(run).stack()
    printed = summed.reindex(pd.MultiIndex.from_frame(cells[["year", "age"]])).to_numpy()
    return Table(
        [
            years(cells["year"]),
            Field("Edad", cells["age"]),
            Field("Suma de las zonas", printed, unit="thousands", digits=0),
            Field("Valor inferido", cells["catch_thousands"], unit="thousands", digits=0),
            Field("Cociente", cells["catch_thousands"] / printed, digits=2),
        ]
    )


def raising_factors(run: Run) -> Table:
    factors = run.table(schemas.RAISING).set_index("year")["raising_factor"]
    return Table([Field("Año", ["Factor"]), *(Field(str(year), [value], digits=3) for year, value in factors.items())])


def growth_and_mortality(run: Run) -> Table:
    rows = run.table(schemas.GROWTH)
    return Table(
        [
            Field("Curva de crecimiento", rows["source"].str.replace(" & ", " y ")),
            Field(r"$L_\infty$", rows["linf_cm"], unit="cm", digits=1),
            Field("$K$", rows["k_per_year"], unit="1/year", digits=3),
            Field("$t_0$", rows["t0_year"], unit="years", digits=3),
            Field("$M$", rows["m_per_year"], unit="1/year", digits=2),
            Field("Desajuste", rows["fit_statistic"], digits=2),
        ],
        note="Las curvas se citan como en el informe original.",
    )
