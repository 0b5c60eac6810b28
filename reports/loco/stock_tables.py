"""Tables of the assessment, the advice and the two-season model."""

from typing import Any

import pandas as pd

from caleta import Run
from caleta.display import Field, Markdown, Table, format_number

from . import inputs, seasons, sensitivity, status, stock
from .columns import TOTAL, class_names, region_names, regional, with_total, without_total
from .inputs import in_order, regions
from .monitoring import allocated_quota

_THOUSANDS: dict[str, Any] = {"scale": 1e-3, "unit": "thousands", "digits": 0}
SCENARIO_NAMES = {
    "light": "Pesca leve, $M$ conocida",
    "heavy": "Pesca intensa, $M$ conocida",
    "heavy_free_m": "Pesca intensa, $M$ estimada",
}


def key_figures(run: Run) -> Table:
    millions = [
        ("Captura oficial de invierno", "quota.official_catch_n"),
        ("Cuota asignada", "tac.quota_n"),
        ("Abundancia con los parámetros publicados", "act.abundance_n"),
        ("Abundancia reestimada", "refit.abundance_n"),
        ("Abundancia de talla legal", "act.legal_abundance_n"),
        ("Captura total permisible (aporte del reanálisis)", "tac.target_n"),
    ]
    others = [
        ("Biomasa según el peso medio desembarcado", "act.biomass_t", "t"),
        ("Biomasa según el peso de cada talla", "act.biomass_at_length_t", "t"),
        ("Cambio de la abundancia desde el verano", "status.abundance_change_pct", "%"),
        ("Rendimiento de pesca", "cpue.n_per_h", "ejemplares/h"),
    ]
    rows = [(name, run[key] / 1e6, "millions") for name, key in millions]
    return Table.of_indicators([*rows, *((name, run[key], unit) for name, key, unit in others)])


def stock_by_region(run: Run) -> Table:
    names = regions(run)
    return Table(
        [
            region_names(names),
            regional(run, "Abundancia", "act.abundance_n", names, **_THOUSANDS),
            regional(run, "Abundancia legal", "act.legal_abundance_n", names, **_THOUSANDS),
            without_total("Peso medio", stock.mean_weights(run), unit="g", digits=0),
            regional(run, "Biomasa por peso medio", "act.biomass_t", names, unit="t", digits=0),
            regional(run, "Biomasa legal", "act.legal_biomass_t", names, unit="t", digits=0),
            regional(run, "Biomasa por talla", "act.biomass_at_length_t", names, unit="t", digits=0),
        ],
        total=True,
        note="La biomasa legal se calcula con el peso medio.",
    )


def model_parameters(run: Run) -> Table:
    names = regions(run)
    given = inputs.published_parameters(run).loc[names]
    used = pd.DataFrame([stock.run_a(run, name).exploitation for name in names], index=names)

    def column(header: str, name: str, digits: int, unit: str = "") -> Field:
        """Fitted values go in italics. They are text, so the column takes its alignment from the given ones."""
        cells = [
            value if name in stock.given_parameters(run, region) else Markdown(f"*{format_number(value, digits)}*")
            for region, value in used[name].items()
        ]
        return Field(header, cells, unit=unit, digits=digits)

    return Table(
        [
            region_names(names, total=False),
            Field(r"$L_\infty$", given["linf_mm"], unit="mm", digits=1),
            Field("$K$", given["k_per_yr"], unit="1/year", digits=3),
            Field("$M$", given["m_per_yr"], unit="1/year", digits=3),
            column("$F$", "full_f", 3, "1/year"),
            column("$R$", "recruits", 0, "n"),
            *(column(f"${name}$", name, 3) for name in "abc"),
        ],
        note="En cursiva, los valores que faltan en los datos y se ajustaron aquí.",
    )


def refit(run: Run) -> Table:
    names, a, b = regions(run), stock.totals_a(run), stock.totals_b(run)
    return Table(
        [
            region_names(names),
            without_total("$F$, A", a["f_full"], unit="1/year", digits=2),
            without_total("$F$, B", b["f_full"], unit="1/year", digits=2),
            without_total("SC, B/A", b["ssq"] / a["ssq"], digits=2),
            regional(run, "Corrida A", "act.abundance_n", names, **_THOUSANDS),
            regional(run, "Corrida B", "refit.abundance_n", names, **_THOUSANDS),
            without_total("CV de B", [run[f"refit.abundance_cv[{name.lower()}]"] for name in names], digits=3),
            regional(run, "Multinomial", "multinomial.abundance_n", names, **_THOUSANDS),
            regional(run, "Por origen", "origin.abundance_n", names, **_THOUSANDS),
        ],
        total=True,
        note="SC: suma de cuadrados. El CV da por conocidos el crecimiento y la mortalidad natural, y trata como "
        "independientes las clases suavizadas; es una cota inferior de la incertidumbre.",
    )


def profiles(run: Run) -> Table:
    table = sensitivity.profiles(run)
    fields = [Field("Factor", table.index, digits=2)]
    for name, symbol in {"m": "$M$", "k": "$K$"}.items():
        fields += [
            Field(f"Abundancia al variar {symbol}", table[f"{name}.abundance_n"] / 1e6, unit="millions"),
            Field("Cambio de la SC", table[f"{name}.ssq_change_pct"], unit="%", digits=2),
        ]
    both = Field("Abundancia al variar ambos", table["both.abundance_n"] / 1e6, unit="millions")
    return Table([*fields, both], note="SC: suma de cuadrados de todas las regiones. Al variar ambos, no cambia.")


def against_summer(run: Run) -> Table:
    summer, winter = status.summer_stock(run), stock.totals_a(run)
    names = in_order([*summer.index, *winter.index])
    fields = [region_names(names)]
    for column, header, key in [
        ("abundance_n", "Total", "status.abundance_change_pct"),
        ("legal_abundance_n", "Legal", "status.legal_change_pct"),
    ]:
        changes = [run[f"{key}[{name.lower()}]"] if name in winter.index else None for name in names]
        fields += [
            with_total(f"{header}, verano", summer[column] / 1e3, names, unit="thousands"),
            with_total(f"{header}, invierno", winter[column] / 1e3, names, unit="thousands"),
            Field("Cambio", [*changes, run[key]], unit="%", digits=1),
        ]
    return Table(fields, total=True)


def season_parameters(run: Run) -> Table:
    summer, winter = status.season_parameters(run)
    names = in_order([*summer.index, *winter.index])
    columns = [
        ("linf_mm", r"$L_\infty$", 1),
        ("k_per_yr", "$K$", 3),
        ("m_per_yr", "$M$", 3),
        ("f_full_per_yr", "$F$", 3),
        ("recruits_thousands", "$R$", 0),
    ]
    fields = [
        Field(f"{symbol} {season}", table[column].reindex(names), digits=digits)
        for column, symbol, digits in columns
        for season, table in {"ver.": summer, "inv.": winter}.items()
    ]
    return Table(
        [region_names(names, total=False), *fields],
        note=r"$L_\infty$ en milímetros; $K$, $M$ y $F$ por año; $R$ en miles de ejemplares.",
    )


def advice(run: Run) -> Table:
    names = regions(run)

    def each(key: str) -> list[float]:
        return [run[f"{key}[{name.lower()}]"] for name in names]

    quotas = allocated_quota(inputs.by_region(run, inputs.QUOTA, season="winter"))
    return Table(
        [
            region_names(names),
            without_total("$F/M$", each("status.f_over_m"), digits=1),
            without_total("Biomasa legal remanente", each("status.unfished_pct"), unit="%", digits=0),
            without_total("$F$ objetivo", each("tac.target_f"), unit="1/year", digits=3),
            regional(run, "CTP, corrida A", "tac.target_n", names, **_THOUSANDS | {"digits": 1}),
            regional(run, "CTP, corrida B", "tac.refit_n", names, **_THOUSANDS | {"digits": 1}),
            with_total("Cuota asignada", quotas / 1e3, names, unit="thousands", digits=1),
        ],
        total=True,
        note="La biomasa remanente y la CTP son aportes de este reanálisis. El total de la cuota "
        "omite la asignada a regiones sin evaluación.",
    )


def stock_at_length(run: Run, region: str) -> Table:
    classes = stock.run_a(run, region).classes
    return Table(
        [
            class_names(classes.index, classes["upper"]),
            with_total("$C$", classes["observed"], unit="n"),
            with_total(r"$\hat{C}$", classes["predicted"], unit="n"),
            without_total("$F$", classes["f"], unit="1/year", digits=3),
            without_total("$Z$", classes["z"], unit="1/year", digits=3),
            without_total("$N$", classes["entering"], unit="n", digits=0),
            with_total(r"$\bar{N}$", classes["mean_n"], unit="n"),
            with_total(r"$\bar{B}$", classes["biomass_t"], unit="t", digits=1),
        ],
        total=True,
    )


def two_season_example(run: Run, form: str) -> Table:
    design, example = seasons.example(run)[0], seasons.example_seasons(run, form)
    fields = [
        with_total(f"{header}, temporada\N{NO-BREAK SPACE}{season + 1}", pd.Series(values[season]), unit="n")
        for season in (0, 1)
        for header, values in {"Abundancia": example.abundance, "Captura": example.catch}.items()
    ]
    classes = Field("Clase", [*map(str, range(1, design.classes + 1)), TOTAL])
    return Table([classes, without_total("Desde", design.edges[:-1], unit="mm", digits=1), *fields], total=True)


def simulated_fits(run: Run) -> Table:
    def each(key: str, scale: float = 1e-6) -> list[float | None]:
        values = (run[f"simulated.{key}[{name}]"] for name in SCENARIO_NAMES)
        return [None if value is None else value * scale for value in values]

    true = [run["act2.approx.abundance_n[1]"] / 1e6] * len(SCENARIO_NAMES)
    millions = {"Estimada": "abundance_n", "Límite inferior": "lower_n", "Límite superior": "upper_n"}
    return Table(
        [
            Field("Escenario simulado", map(Markdown, SCENARIO_NAMES.values())),
            Field("Verdadera", true, unit="millions", digits="each"),
            *(Field(header, each(key), unit="millions", digits="each") for header, key in millions.items()),
            Field("CV", each("cv_pct", 1), unit="%", digits=0),
        ],
        note="Datos simulados: no describen ningún stock real.",
    )
