"""Tables of the fleet, the effort, the logbooks and the bycatch."""

import pandas as pd

from caleta import Run
from caleta.display import Field, Markdown, Table, escape, format_number, format_range, format_unit, month_name

from . import fishery, inputs
from .words import named

VESSEL_COLUMNS = {
    "length_m": ("Eslora", "m", 1),
    "beam_m": ("Manga", "m", 1),
    "depth_m": ("Puntal", "m", 1),
    "cubic_number_m3": ("Número cúbico", "m3", 0),
    "gross_tonnage_t": ("Registro grueso", "t", 0),
    "hold_m3": ("Bodega", "m3", 0),
    "power_hp": ("Potencia", "hp", 0),
    "headrope_m": ("Relinga superior", "m", 1),
}


def fleet_summary(run: Run) -> Table:
    table, columns = fishery.fleet(run)[list(VESSEL_COLUMNS)], VESSEL_COLUMNS.values()
    digits = [digits for *_, digits in columns]
    return Table(
        [
            Field("Característica", [name for name, *_ in columns]),
            Field("Unidad", [format_unit(unit) for _, unit, _ in columns]),
            Field("Naves", table.count()),
            *(
                Field(name, table.agg(summary), digits=digits)
                for name, summary in {"Mínimo": "min", "Media": "mean", "Máximo": "max"}.items()
            ),
        ]
    )


def vessels(run: Run) -> Table:
    table = fishery.fleet(run)
    return Table(
        [
            Field("Matrícula", table["registration"].fillna("Sin dato")),
            Field("Año", table["year_built"], unit="calendar year"),
            *(
                Field(name, table[column], unit=unit, digits=digits)
                for column, (name, unit, digits) in VESSEL_COLUMNS.items()
            ),
        ]
    )


def gear_trials(run: Run) -> Table:
    table = run.table(inputs.GEAR_TRIALS)
    names = {
        "headrope_m": "Relinga superior",
        "net_length_m": "Largo de la red",
        "block_separation_m": "Entre pastecas",
    }
    fields = [Field(name, table[column], unit="m", digits=1) for column, name in names.items()]
    return Table([Field("Nave", table["vessel"]), *fields])


def power_classes(run: Run) -> Table:
    table = run.table(inputs.POWER_CLASSES)
    ranges = [
        f"{format_number(low, 0)} o más" if pd.isna(high) else format_range(low, high, 0)
        for low, high in zip(table["power_min_hp"], table["power_max_hp"], strict=True)
    ]
    return Table(
        [
            Field("Categoría", map(str, table["power_class"])),
            Field("Potencia", ranges, unit="hp"),
            Field("Naves", table["n_vessels"]),
            Field("Años con operación", table["years_operating"]),
        ]
    )


def regressions(run: Run) -> Table:
    table = run.table(inputs.ANOVA)
    names = {
        "cpue_glm": "Logaritmo de la CPUE según categoría, zona y año",
        "distance": "Distancia entre posiciones según distancia navegada",
        "wing_spread": "Abertura relativa según velocidad y profundidad",
        "z_effort_catch_curve": Markdown("$Z$ (curva de captura) según esfuerzo"),
        "z_effort_van_sickle": Markdown("$Z$ (van Sickle) según esfuerzo"),
    }
    f, r2, p = ([run[f"anova.{name}[{model}]"] for model in table["model"]] for name in ("f", "r2", "p"))
    return Table(
        [
            Field("Regresión", named(names, table["model"])),
            Field("g. l. modelo", table["df_model"]),
            Field("g. l. residuo", table["df_residual"]),
            Field("$F$", f, digits=2),
            Field("$R^2$", r2, digits=3),
            Field("$p$", [f"<\u00a0{format_number(1e-3, 3)}" if value < 1e-3 else value for value in p], digits=3),
        ]
    )


def glm_factors(run: Run) -> Table:
    terms = {"intercept": "Constante (kg/h)", "power_class": "Categoría {}", "zone": "Zona {}"}
    table = pd.concat({term: fishery.factors(run, term) for term in terms})
    return Table(
        [
            Field("Efecto", [terms[term].format(level) for term, level in table.index]),
            Field("Coeficiente", table["log_coefficient"], digits=3),
            Field("Error estándar", table["std_error"], digits=3),
            Field("Factor", table["factor"], digits=3),
        ],
        note="Los niveles de referencia tienen coeficiente nulo; su factor es la corrección del sesgo.",
    )


def cpue(run: Run) -> Table:
    table = fishery.factors(run, "year")
    return Table(
        [
            Field("Año", table.index, unit="calendar year"),
            Field("Coeficiente", table["log_coefficient"], digits=3),
            Field("Error estándar", table["std_error"], digits=3),
            Field("Factor", table["factor"], digits=3),
            Field("CPUE", fishery.cpue(run), unit="t/h", digits=3),
            Field("Desembarque", fishery.landings(run).reindex(table.index), unit="t", digits=0),
            Field("Esfuerzo", fishery.known_effort(run).reindex(table.index), unit="h", digits=0),
        ]
    )


def logbook(run: Run, by: str) -> Table:
    table = fishery.logbook(run, by)
    labels = table.index.get_level_values(by)
    stubs = {"month": ("Mes", ""), "zone": ("Zona", ""), "depth_m": ("Profundidad", "m")}
    names = [month_name(month) for month in labels] if by == "month" else depth_names(labels)
    catch = run.table(inputs.LOGBOOK_DEPTHS if by == "depth_m" else inputs.LOGBOOK_MONTHS)
    zones = catch.pivot(index=["year", by], columns="zone", values="catch_t") if by != "zone" else pd.DataFrame()
    return Table(
        [
            Field("Año", table.index.get_level_values("year"), unit="calendar year"),
            Field(stubs[by][0], names, unit=stubs[by][1]),
            *(Field(f"Zona {zone}", zones[zone].reindex(table.index), unit="t", digits=1) for zone in zones),
            Field("Captura", table["catch_t"], unit="t", digits=1),
            Field("Del año", table["share_pct"], unit="%", digits=1),
            Field("Arrastre", table["trawl_h"], unit="h", digits=0),
            Field("Área", table["swept_area_km2"], unit="km2", digits=1),
            Field("CPUA", table["cpua_t_km2"], unit="t/km2", digits=2),
        ],
        stub=2,
    )


def depth_names(strata: pd.Index) -> list[str]:
    return [str(name).replace("-", "–") for name in strata]


def bycatch(run: Run, by: str) -> Table:
    catch = run.table(inputs.BYCATCH).pivot_table("catch_t", "species", by, aggfunc="sum", fill_value=0)
    catch = catch.loc[catch.sum(axis=1).sort_values(ascending=False).index]
    if by == "depth_m":
        catch = catch.sort_index(axis=1, key=fishery.depth_limit)
    headers = [f"Zona {name}" if by == "zone" else escape(f"{name} m") for name in depth_names(catch.columns)]
    catch = pd.concat([catch, catch.sum().to_frame("Total").T])
    total = catch.sum(axis=1)
    return Table(
        [
            Field("Especie", catch.index),
            *(Field(header, catch[name], unit="t", digits=2) for header, name in zip(headers, catch, strict=True)),
            Field("Total", total, unit="t", digits=2),
            Field("Proporción", 100 * total / total.iloc[-1], unit="%", digits=1),
        ],
        total=True,
    )


def occurrence(run: Run) -> Table:
    table = fishery.occurrence(run)
    groups = {
        "fish": "Pez",
        "crustacean": "Crustáceo",
        "mollusc": "Molusco",
        "echinoderm": "Equinodermo",
        "cnidarian": "Cnidario",
    }
    return Table(
        [
            Field("Nombre común", table["common_name"]),
            Field("Taxón", table["scientific_name"]),
            Field("Grupo", named(groups, table["group"])),
            Field("Lances con presencia", table["occurrence_pct"], unit="%", digits=1),
        ],
        note="Nombres y grupos se transcriben del informe original, sin revisión taxonómica.",
    )
