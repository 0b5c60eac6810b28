"""Tables of size, growth, mortality and reproduction."""

import pandas as pd

from caleta import Run
from caleta.biology.growth import VonBertalanffy
from caleta.display import Field, Table, format_range

from . import biology, inputs
from .words import SEXES, named

METHODS = {
    "rikhter_efanov": "Rikhter y Efanov",
    "alagaraja": "Alagaraja",
    "alverson_carney": "Alverson y Carney",
    "roff": "Roff",
    "taylor": "Taylor",
}
REFERENCE_LENGTH_MM = 25


def mean_lengths(run: Run, by: str) -> Table:
    schema, stubs = (inputs.ZONE_LENGTHS, ["year", "zone"]) if by == "zone" else (inputs.FOCUS_LENGTHS, ["focus"])
    rows = run.table(schema)
    rows["limits"] = [format_range(row.lower_mm, row.upper_mm, 2) for row in rows.itertuples()]
    table = rows.pivot(index=stubs, columns="sex")
    headers = {"year": "Año", "zone": "Zona", "focus": "Foco"}
    fields = [Field(headers[name], map(str, table.index.get_level_values(name))) for name in stubs]
    for sex in sorted(rows["sex"].unique(), reverse=True):
        fields.append(Field(SEXES[sex], table["mean_length_mm", sex], unit="mm", digits=2))
        fields.append(Field("Límites", table["limits", sex], unit="mm"))
    return Table(fields)


def pooled_weights(run: Run) -> Table:
    table = biology.pooled_weights(run)
    weight = biology.weights_at(table, REFERENCE_LENGTH_MM)[:, 0]
    return Table(
        [
            Field("Sexo", named(SEXES, table.index)),
            Field(r"$a \times 10^4$", 1e4 * table["a"], digits=3),
            Field("$b$", table["b"], digits=4),
            Field("$R^2$", table["r_squared"], digits=2),
            Field("Ejemplares", table["df_residual"] + 2),
            Field(f"Peso a {REFERENCE_LENGTH_MM} mm", weight, unit="g", digits=2),
        ]
    )


def annual_weights(run: Run) -> Table:
    rows = run.table(inputs.ANNUAL_WEIGHTS).dropna(subset="a")
    table = biology.in_grams(rows, rows["a"]).pivot(index="year", columns="sex")
    fields = [Field("Año", table.index, unit="calendar year")]
    for sex in (sex for sex in SEXES if sex in table["a"]):
        fields.append(Field(rf"{SEXES[sex]}, $a \times 10^4$", 1e4 * table["a", sex], digits=2))
        fields += [Field("$b$", table["b", sex], digits=2), Field("$n$", table["n", sex], digits=0)]
    return Table(fields)


def growth_parameters(run: Run) -> Table:
    table = run.table(inputs.GROWTH).sort_values("source", key=lambda names: names == biology.ADOPTED, kind="stable")
    sources = {
        "ziller_1993": "Ziller (1993)",
        "roa_ernst_1996": "Roa y Ernst (1996)",
        "pavez_1996": "Pavez et al. (1996)",
        biology.ADOPTED: "Curva adoptada",
    }
    performance = [VonBertalanffy(row.linf_mm, row.k_per_year).phi_prime for row in table.itertuples()]
    return Table(
        [
            Field("Fuente", named(sources, table["source"])),
            Field("Sexo", named(SEXES, table["sex"])),
            Field(r"$L_\infty$", table["linf_mm"], unit="mm", digits=2),
            Field("$K$", table["k_per_year"], unit="1/year", digits=3),
            Field("$t_0$", table["t0_years"], unit="year", digits=3),
            Field(r"$\phi'$", performance, digits=2),
        ],
        total=True,
    )


def modes(run: Run) -> Table:
    table = run.table(inputs.MODES)
    return Table(
        [
            Field("Edad", map(str, table["age"]), unit="year"),
            Field("Proporción", table["proportion"], digits=3),
            Field("Desviación estándar", table["sd_mm"], unit="mm", digits=2),
            Field("Talla modal", table["mean_length_mm"], unit="mm", digits=1),
            Field("Curva adoptada", biology.growth(run).length_at(table["age"]), unit="mm", digits=1),
            Field("Curva desplazada", biology.modal_growth(run).length_at(table["age"]), unit="mm", digits=1),
        ]
    )


def mortality(run: Run) -> Table:
    weights = run.table(inputs.MORTALITY_WEIGHTS).set_index("method").reindex(list(METHODS))
    by_sex = {sex: [run[f"mortality.m[{method},{sex}]"] for method in METHODS] for sex in SEXES}
    both = pd.Series([*by_sex["both"], run["mortality.m_weighted"]], dtype=float)
    errors = [*weights["std_error_per_year"], run["mortality.m_weighted_se"]]
    return Table(
        [
            Field("Estimador", [*METHODS.values(), "Promedio ponderado"]),
            *(Field(SEXES[sex], [*by_sex[sex], ""], unit="1/year", digits=3) for sex in ("male", "female")),
            Field(SEXES["both"], both, unit="1/year", digits=3),
            Field("Error estándar", errors, unit="1/year", digits=3),
            Field("$M/K$", both / biology.growth(run).k, digits=2),
            Field("En el promedio", [*("Sí" if used == 1 else "No" for used in weights["used_in_mean"]), ""]),
        ],
        total=True,
        note="El estimador de Roff requiere la edad de madurez completa. Los errores son los del informe original.",
    )


def maturity(run: Run) -> Table:
    table = run.table(inputs.OGIVES).set_index("year").assign(l50=biology.l50(run))
    table = table.join(biology.female_length(run), how="outer")
    excess = [run[f"maturity.mean_length_excess_pct[{year}]"] for year in table.index]
    return Table(
        [
            Field("Año", table.index, unit="calendar year"),
            Field(r"$\beta_0$", table["b0"], digits=3),
            Field(r"$\beta_1$", table["b1_per_mm"], unit="1/mm", digits=4),
            Field("$L_{50}$", table["l50"], unit="mm", digits=2),
            Field("Talla media de hembras", table["mean_length_mm"], unit="mm", digits=2),
            Field("Exceso sobre $L_{50}$", excess, unit="%", digits=1),
        ]
    )


def fecundity(run: Run) -> Table:
    table = run.table(inputs.FECUNDITY)
    return Table(
        [
            Field(
                "Talla",
                [format_range(row.length_min_mm, row.length_max_mm, 1) for row in table.itertuples()],
                unit="mm",
            ),
            Field("Hembras", table["n_females"]),
            Field("Mínimo", table["eggs_min"]),
            Field("Media", table["eggs_mean"]),
            Field("Máximo", table["eggs_max"]),
        ]
    )
