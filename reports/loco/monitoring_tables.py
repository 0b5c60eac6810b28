"""Tables of the monitoring."""

import pandas as pd

from caleta import Run, Schema
from caleta.biology.length_weight import weight_at_length
from caleta.display import Field, Table, escape, format_number

from . import inputs, monitoring
from .columns import SEASON_NAMES, TOTAL, class_names, region_names, regional, with_total, without_total
from .inputs import by_region, compositions, in_order, regional_sums


def _by_season(run: Run, schema: Schema, headers: dict[str, str], names: list[str]) -> list[Field]:
    return [
        with_total(f"{header}, {word}", by_region(run, schema, season=season)[column], names)
        for column, header in headers.items()
        for season, word in SEASON_NAMES.items()
    ]


def landings(run: Run) -> Table:
    ports = regional_sums(run, inputs.PORTS)
    names = list(ports.index)
    return Table(
        [
            region_names(names),
            regional(run, "Caletas", "ports.count", names),
            regional(run, "Viajes", "ports.trips", names),
            with_total("Desembarque", ports["landings_n"], unit="n"),
            with_total("Aporte", 100 * ports["landings_n"] / ports["landings_n"].sum(), unit="%", digits=1),
            regional(run, "Precio mínimo", "price.min_clp", names, unit="pesos", digits=0),
            regional(run, "Precio medio", "price.mean_clp", names, unit="pesos", digits=0),
            regional(run, "Precio máximo", "price.max_clp", names, unit="pesos", digits=0),
        ],
        total=True,
    )


def catch_rates(run: Run) -> Table:
    names = in_order(run.table(inputs.EFFORT)["region"])
    return Table(
        [
            region_names(names),
            regional(run, "Desembarque con esfuerzo", "effort.landings_n", names, unit="n", digits=0),
            regional(run, "Esfuerzo", "effort.diving_h", names, unit="h de buceo", digits=0),
            regional(run, "Rendimiento", "cpue.n_per_h", names, unit="ejemplares/h", digits=1),
        ],
        total=True,
    )


def daily_landings(run: Run) -> Table:
    daily = monitoring.daily_landings(run)
    return Table(
        [
            Field("Día", [*daily.index.strftime("%d/%m"), TOTAL]),
            *(with_total(escape(name), values) for name, values in daily.items()),
            with_total(TOTAL, daily.sum(axis="columns")),
        ],
        total=True,
    )


def ports(run: Run, region: str) -> Table:
    """Everything monitored at each port of one region, from the largest landings down."""
    landed, effort, samples = (
        table[table.index == region].set_index("port")
        for table in (by_region(run, inputs.PORTS), monitoring.port_effort(run), by_region(run, inputs.SAMPLES))
    )
    table = pd.concat([landed, effort, samples], axis="columns").sort_values(
        "landings_n", ascending=False, kind="stable"
    )

    def with_region(header: str, column: str, key: str, known: pd.DataFrame, unit: str, digits: int = 0) -> Field:
        overall = run[f"{key}[{region.lower()}]"] if len(known) else None
        return Field(header, [*table[column], overall], unit=unit, digits=digits)

    return Table(
        [
            Field("Caleta", [*table.index, TOTAL]),
            with_total("Viajes", table["trips"]),
            with_total("Desemb.", table["landings_n"], unit="n.º"),
            with_region("Precio mín.", "price_min_clp", "price.min_clp", landed, "$"),
            with_region("Precio medio", "price_mean_clp", "price.mean_clp", landed, "$"),
            with_region("Precio máx.", "price_max_clp", "price.max_clp", landed, "$"),
            with_total("Buceo", table["effort_diving_h"], unit="h"),
            with_region("Rend.", "cpue", "cpue.n_per_h", effort, "n.º/h"),
            with_total("Medidos", table["length_sample_n"], unit="n.º"),
            with_total("Pesados", table["length_weight_sample_n"], unit="n.º"),
        ],
        total=True,
    )


def coverage(run: Run) -> Table:
    sites, trips = by_region(run, inputs.COVERAGE), by_region(run, inputs.TRIPS)
    names = in_order([*sites.index, *trips.index])
    shares = (100 * trips["trips_sampled"] / trips["trips_surveyed"]).reindex(names)
    return Table(
        [
            region_names(names),
            with_total("Puntos oficiales", sites["official_sites"], names),
            with_total("Puntos cubiertos", sites["sampled_sites"], names),
            with_total("Muestreadores", sites["samplers"], names),
            with_total("Coordinadores", sites["coordinators"], names),
            with_total("Viajes registrados", trips["trips_surveyed"], names),
            with_total("Viajes con muestra", trips["trips_sampled"], names),
            Field("Con muestra", [*shares, run["sampling.trips_sampled_pct"]], unit="%", digits=1),
        ],
        total=True,
    )


def sample_design(run: Run) -> Table:
    proportions = monitoring.DESIGN_PROPORTIONS
    sizes = [
        Field(f"CV = {format_number(cv, 2)}", [run[f"sampling.required_n[{cv},{p}]"] for p in proportions], digits=0)
        for cv in monitoring.DESIGN_CVS
    ]
    return Table([Field("Proporción", proportions, digits=2), *sizes])


def sample_sizes(run: Run) -> Table:
    names = in_order(run.table(inputs.SEASON_SAMPLES)["region"])
    headers = {"length_sample_n": "Longitud", "length_weight_sample_n": "Longitud y peso"}
    return Table([region_names(names), *_by_season(run, inputs.SEASON_SAMPLES, headers, names)], total=True)


def sample_statistics(run: Run, variable: str) -> Table:
    schema, unit = {"length": (inputs.LENGTHS, "mm"), "weight": (inputs.WEIGHTS, "g")}[variable]
    table = by_region(run, schema)
    least, most = table[f"min_{unit}"], table[f"max_{unit}"]
    return Table(
        [
            region_names(table.index),
            with_total("Ejemplares", table["sample_n"]),
            Field("Mínimo", [*least, least.min()], unit=unit),
            Field("Máximo", [*most, most.max()], unit=unit),
            regional(run, "Media", f"{variable}.mean_{unit}", table.index, unit=unit, digits=0),
            regional(run, "Desviación estándar", f"{variable}.sd_{unit}", table.index, unit=unit, digits=1),
        ],
        total=True,
    )


def length_weight(run: Run) -> Table:
    curves = monitoring.length_weight(run)
    legal = run.parameter("minimum_legal_length_mm")
    return Table(
        [
            region_names(curves.index, total=False),
            Field(r"$\alpha \times 10^{3}$", 1e3 * curves["a"], digits=4),
            Field(r"$\beta$", curves["b"], digits=3),
            Field("Peso a la talla legal", weight_at_length(legal, curves["a"], curves["b"]), unit="g", digits=0),
        ]
    )


def catch_at_length(run: Run, quantity: str) -> Table:
    """Classes by regions, of a column of the catch or of the recomputed ``cv``."""
    tables = {name: table.assign(cv=monitoring.class_cvs(run)[name]) for name, table in compositions(run).items()}
    columns = {
        name: table[table["catch_n"] > 0].set_index("length_upper_mm", append=True)[quantity]
        for name, table in tables.items()
    }
    matrix, adds_up = pd.DataFrame(columns).sort_index(), not quantity.endswith("cv")
    classes = class_names(matrix.index.get_level_values(0), matrix.index.get_level_values(1), total=adds_up)
    fields = [
        with_total(escape(name), values) if adds_up else Field(escape(name), values, digits=3)
        for name, values in matrix.items()
    ]
    return Table([classes, *fields], total=adds_up)


def grounds(run: Run) -> Table:
    every, new = regional_sums(run, inputs.GROUNDS), regional_sums(run, inputs.GROUNDS, ground_status="new")
    names = list(every.index)
    return Table(
        [
            region_names(names),
            with_total("Áreas", every["grounds"]),
            with_total("Áreas nuevas", new["grounds"], names),
            with_total("Captura", every["catch_n"], unit="n"),
            with_total("Captura en áreas nuevas", new["catch_n"], names, unit="n"),
            regional(run, "Aporte de las nuevas", "grounds.new_catch_pct", names, unit="%", digits=1),
        ],
        total=True,
    )


def grounds_by_season(run: Run) -> Table:
    names = in_order(run.table(inputs.SEASON_GROUNDS)["region"])
    return Table(
        [region_names(names), *_by_season(run, inputs.SEASON_GROUNDS, {"grounds": "Áreas"}, names)], total=True
    )


def grounds_by_degree(run: Run) -> Table:
    table = run.table(inputs.DEGREES)
    cells = table.dropna().pivot_table("grounds", "lat_south_lo_deg", "lon_west_lo_deg", aggfunc="sum")
    totals = table.groupby("lat_south_lo_deg")["grounds"].sum()
    return Table(
        [
            Field("Latitud", [*(f"{degree}° S" for degree in totals.index), TOTAL]),
            *(with_total(f"{degree:g}° O", counts, totals.index) for degree, counts in cells.items()),
            with_total("Todas", totals),
        ],
        total=True,
    )


def quota(run: Run) -> Table:
    winter = by_region(run, inputs.QUOTA, season="winter")
    return Table(
        [
            region_names(winter.index),
            with_total("Buzos inscritos", winter["registered_divers"]),
            without_total("Cuota por buzo", winter["quota_per_diver_n"], unit="n", digits=0),
            regional(run, "Cuota asignada", "quota.allocated_n", winter.index, unit="n", digits=0),
            with_total("Captura autorizada", winter["authorised_catch_n"], unit="n"),
            with_total("Captura oficial", winter["official_catch_n"], unit="n"),
            regional(run, "Uso", "quota.used_pct", winter.index, unit="%", digits=1),
        ],
        total=True,
    )


def quota_by_season(run: Run) -> Table:
    names = list(by_region(run, inputs.QUOTA, season="winter").index)
    return Table(
        [
            region_names(names),
            *_by_season(run, inputs.QUOTA, {"certificates_collected": "Certificados"}, names),
            regional(run, "Cambio", "quota.certificates_change_pct", names, unit="%", digits=0),
            *_by_season(run, inputs.QUOTA, {"official_catch_n": "Captura"}, names),
            regional(run, "Cambio", "quota.catch_change_pct", names, unit="%", digits=0),
        ],
        total=True,
    )
