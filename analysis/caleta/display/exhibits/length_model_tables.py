"""The tables of the length-model chain."""

from collections.abc import Mapping

import pandas as pd

from caleta.assessment import Run
from caleta.assessment.chains._length_model import diagnostics
from caleta.assessment.chains._length_model.advice import RULES, adopted_risk, framework, projection
from caleta.assessment.chains._length_model.fit import SERIES, base_fit, parameter_unit
from caleta.assessment.chains._length_model.fit import optima as found_optima
from caleta.assessment.chains._length_model.inputs import model_data
from caleta.assessment.chains._zones import RISKS_PCT
from caleta.display import Field, Markdown, Table, escape, format_number, format_unit, tr
from caleta.display._numbers import CALENDAR_YEAR, exact_digits, usual_digits
from caleta.display.exhibits._length_model.words import (
    INDEX_UNITS,
    parameter_name,
    quantity_name,
    rule_name,
    source_name,
    status_name,
)

__all__ = [
    "biology",
    "catch_at_risk",
    "fitted_parameters",
    "index_diagnostics",
    "key_figures",
    "length_composition",
    "model_series",
    "optima",
    "population",
    "projections",
    "reference_points",
    "retrospective",
    "sample_sizes",
    "sensitivity",
    "standard_cases",
    "status_zones",
]


def _years(years: object) -> Field:
    return Field(tr("Año", "Year"), list(years), unit=CALENDAR_YEAR)  # type: ignore[call-overload]


def _per_cent(fraction: float) -> str:
    return format_number(100 * fraction, "exact", unit="%")


def key_figures(run: Run) -> Table:
    last, ahead, risk = run["model.last_year"], run["model.advice_year"], _per_cent(adopted_risk(run))
    rows = [
        (f"{quantity_name('total_biomass_t')}, {last}", run["advice.total_biomass_t"], "t", None),
        (f"{quantity_name('ssb_t')}, {last}", run["advice.ssb_t"], "t", None),
        (tr("Razón del potencial reproductivo (RPR)", "Spawning biomass ratio (RPR)"), run["advice.rpr"], "", 3),
        (tr("RPR objetivo", "Target RPR"), run["framework.target"], "", 2),
        (f"{quantity_name('f')}, {last}", run["advice.f"], "1/year", 3),
        (tr("Mortalidad por pesca objetivo", "Target fishing mortality"), run["advice.f_target"], "1/year", 3),
        (tr("Riesgo de sobreexplotación", "Risk of over-exploitation"), 100 * run["risk.p_over_exploited"], "%", 0),
        (tr("Riesgo de sobrepesca", "Risk of overfishing"), 100 * run["risk.p_overfishing"], "%", 0),
        (tr(f"CBA {ahead}, riesgo del {risk}", f"ABC {ahead} at {risk} risk"), run["cba.recommended_t"], "t", None),
        (tr("Límite inferior del rango", "Lower end of the range"), run["cba.range_lower_t"], "t", None),
    ]
    if run["cba.ramp.applies"]:
        rows.append(
            (tr("CBA con la regla de rampa", "ABC under the ramp rule"), run["cba.ramp.recommended_t"], "t", None)
        )
    return Table.of_indicators([row[:3] for row in rows], digits=[row[3] for row in rows])


def model_series(run: Run) -> Table:
    data = model_data(run)
    fields = [_years(data.years)]
    for name, table in (data.series | {"catch": data.catch}).items():
        rows = table.reindex(data.years)
        fields.append(Field(escape(source_name(name)), rows["value"], unit=INDEX_UNITS.get(name, "")))
        fields.append(Field("CV", rows["cv"], digits=2))
    return Table(fields)


def _classes(run: Run) -> Field:
    lengths = model_data(run).lengths
    return Field(tr("Talla", "Length"), lengths, unit="cm", digits=max(map(exact_digits, lengths)))


def biology(run: Run) -> Table:
    table = model_data(run).biology
    weight = Field(tr("Peso medio", "Mean weight"), table["weight"], unit="g")
    return Table(
        [_classes(run), weight, Field(tr("Proporción madura", "Proportion mature"), table["maturity"], digits=2)]
    )


def length_composition(run: Run, gear: str = "fleet") -> Table:
    """In per cent of each year's fish."""
    shares = model_data(run).compositions[gear].proportions
    return Table([_classes(run), *(Field(str(year), 100 * row, digits=1) for year, row in shares.iterrows())])


def fitted_parameters(run: Run, yearly: bool = False) -> Table:
    """The estimates with their errors. ``yearly`` adds the deviations and each year's F."""
    fit = base_fit(run)
    errors = fit.standard_errors
    names = [name for name in errors if yearly or not name.startswith(("initial_dev", "recruit_dev", "f["))]
    return Table(
        [
            Field(tr("Parámetro", "Parameter"), map(parameter_name, names)),
            Field(tr("Estimación", "Estimate"), map(fit.estimates.get, names), digits="each"),
            Field(tr("Error estándar", "Standard error"), [errors[name] or None for name in names], digits="each"),
            Field(tr("Unidad", "Unit"), [format_unit(parameter_unit(name)) for name in names]),
        ]
    )


def optima(run: Run) -> Table:
    """The terms of the objective at each distinct optimum."""
    fits = found_optima(run)
    names = [*map(source_name, fits[0].components), "Total"]
    columns = [
        Field(tr(f"Óptimo {rank}", f"Optimum {rank}"), [*fit.components.values(), fit.objective], digits=3)
        for rank, fit in enumerate(fits, 1)
    ]
    return Table([Field(tr("Componente", "Component"), names), *columns], total=True)


def population(run: Run, prefix: str = "fit") -> Table:
    years = model_data(run).years

    def values(name: str) -> list:
        return [run[f"{prefix}.{name}[{year}]"] for year in years]

    sizes = [Field(quantity_name(name), values(name), unit=SERIES[name][1]) for name in SERIES if name != "f"]
    marks = ["*" if flag else "" for flag in values("overfishing")]
    return Table(
        [
            _years(years),
            *sizes,
            Field("$F$", values("f"), unit="1/year", digits=3),
            Field("RPR", values("rpr"), digits=3),
            Field(tr("Estado", "Status"), map(str.__add__, map(status_name, values("status")), marks)),
        ],
        note=tr(r"\* Con sobrepesca.", r"\* With overfishing.") if any(marks) else "",
    )


def index_diagnostics(run: Run) -> Table:
    indices = model_data(run).indices

    def each(key: str) -> list:
        return [run[key.format(name)] for name in indices]

    return Table(
        [
            Field(tr("Índice", "Index"), map(source_name, indices)),
            Field(tr("Años", "Years"), each("model.n_observations[{}]")),
            Field(tr("CV usado", "CV used"), [index.table["cv"].mean() for index in indices.values()], digits=2),
            Field(tr("CV de tendencia", "Trend CV"), each("weights.trend_cv_{}"), digits=2),
            Field(tr("Residuo típico", "RMS residual"), each("residuals.rms[{}]"), digits=2),
            Field(tr("Rachas, $p$", "Runs, $p$"), each("residuals.runs_p[{}]"), digits=2),
            Field("MASE", each("hindcast.mase[{}]"), digits=2),
            Field(tr("Años predichos", "Years predicted"), each("hindcast.n_years[{}]")),
        ]
    )


def sample_sizes(run: Run) -> Table:
    samples = model_data(run).compositions
    effective = {"McAllister-Ianelli": "effective_n", "Francis": "francis_n"}
    return Table(
        [
            Field(tr("Tallas", "Lengths"), map(source_name, samples)),
            Field(tr("Años", "Years"), [len(sample.frequencies) for sample in samples.values()]),
            Field(
                tr("Tamaño usado", "Size used"), [sample.sample_sizes.mean() for sample in samples.values()], digits=1
            ),
            *(
                Field(name, [run[f"weights.{key}_{gear}"] for gear in samples], digits=1)
                for name, key in effective.items()
            ),
        ]
    )


def retrospective(run: Run) -> Table:
    """Each peel's relative error in its last year, and their mean."""
    analysis = diagnostics.peels(run)
    errors = pd.DataFrame() if analysis is None else analysis.relative_errors
    ends = [*map(str, errors.index), tr("ρ de Mohn", "Mohn's ρ")]
    columns = [Field(quantity_name(name), [*values, values.mean()], digits=3) for name, values in errors.items()]
    return Table([Field(tr("Último año", "Last year"), ends), *columns], total=True)


def status_zones(run: Run) -> Table:
    limits = framework(run)
    collapse, over, under = (
        format_number(limit, 2) for limit in (limits.collapse, limits.over_exploited, limits.under_exploited)
    )
    spans = [f"RPR < {collapse}", f"{collapse} ≤ RPR < {over}", f"{over} ≤ RPR ≤ {under}", f"RPR > {under}"]
    chances = [100 * run[f"risk.p_status[{code}]"] for code in range(len(spans))]
    return Table(
        [
            Field(tr("Zona", "Zone"), map(status_name, range(len(spans)))),
            Field(tr("Definición", "Definition"), spans),
            Field(tr("Probabilidad", "Probability"), chances, unit="%", digits=1),
        ]
    )


def reference_points(run: Run, variants: Mapping[str, str] | None = None) -> Table:
    """``variants`` gives the markup that names each prefix of results, where there is more than ``spr``."""
    variants = variants or {"spr": tr("Mejor ajuste", "Best fit")}
    limits = framework(run)
    points = {"f_under": limits.under_exploited, "f_target": limits.target, "f_over": limits.over_exploited}
    columns = [
        Field(f"$F_{{{100 * level:g}}}$", [run[f"{prefix}.{name}"] for prefix in variants], unit="1/year", digits=3)
        for name, level in points.items()
    ]
    return Table([Field(tr("Cálculo", "Calculation"), map(Markdown, variants.values())), *columns])


def catch_at_risk(run: Run) -> Table:
    """A row for each case that applies, a column for each risk."""
    cases = {
        "cba": tr("Reclutamiento medio", "Mean recruitment"),
        "cba.low": tr("Reclutamiento bajo", "Low recruitment"),
        "cba.high": tr("Reclutamiento alto", "High recruitment"),
        "cba.lognormal": tr("Reclutamiento aleatorio, lognormal", "Random recruitment, lognormal"),
    }
    if run.has("f_target_adopted"):
        cases["consistent.cba"] = tr("F objetivo del propio ajuste", "The fit's own target F")
    if run["cba.ramp.applies"]:
        cases["cba.ramp"] = tr("Regla de rampa", "Ramp rule")
    names = [f"{name} (t)" for name in cases.values()] + [tr("Resguardo, caso medio (%)", "Buffer, mean case (%)")]
    columns = [
        Field(
            _per_cent(risk / 100),
            [*(run[f"{prefix}.catch_t[{risk}]"] for prefix in cases), 100 * run[f"cba.buffer[{risk}]"]],
            digits=[*[usual_digits(run["cba.catch_t[50]"])] * len(cases), 0],
        )
        for risk in RISKS_PCT
    ]
    return Table([Field(tr("Caso y riesgo", "Case and risk"), names), *columns], total=True)


def projections(run: Run) -> Table:
    """The first and the last year projected under each rule."""
    ends = {rule: (table := projection(run, rule)[0]).loc[table.index[[0, -1]].unique()] for rule in RULES}
    rows = pd.concat(ends)
    return Table(
        [
            Field(tr("Regla", "Rule"), map(rule_name, rows.index.get_level_values(0))),
            _years(rows.index.get_level_values(1)),
            Field("$F$", rows["f"], unit="1/year", digits=3),
            *(Field(quantity_name(name), rows[name], unit="t") for name in ("catch_t", "ssb_t")),
            Field(quantity_name("rpr_over_target"), rows["rpr_over_target"], digits=2),
        ]
    )


def sensitivity(run: Run, cases: Mapping[str, str] | None = None) -> Table:
    """``cases`` gives the markup that names each ``sens.<name>``; by default those of the chain."""
    cases = cases or standard_cases(run)

    def each(name: str) -> list:
        return [run[f"sens.{case}.{name}"] for case in cases]

    names = [
        Markdown(name + ("" if sound else " †")) for name, sound in zip(cases.values(), each("sound"), strict=True)
    ]
    catchability = [Field("$q$", each("q_survey"), digits=2)] if any(each("q_survey")) else []
    return Table(
        [
            Field(tr("Caso", "Case"), names),
            *catchability,
            Field(quantity_name("total_biomass_t"), each("total_biomass_t"), unit="t"),
            Field("RPR", each("rpr"), digits=3),
            Field(tr("Estado", "Status"), map(status_name, each("status_code"))),
            Field(tr("CBA", "ABC"), each("cba_t"), unit="t"),
        ],
        note="" if all(each("sound")) else tr("† El ajuste no supera algún control.", "† The fit fails a check."),
    )


def standard_cases(run: Run) -> dict[str, str]:
    """The chain's sensitivity runs, with their names."""
    mortalities = {name: run[f"sens.{name}.natural_mortality"] for name in ("m_low", "m_high")}
    varied = {name: f"$M$ = {format_number(value, unit='1/year')}" for name, value in mortalities.items()}
    return {"base": tr("Caso base", "Base case")} | varied
