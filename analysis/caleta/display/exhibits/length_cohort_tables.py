"""Tables of the length-cohort chain."""

from collections.abc import Mapping
from typing import Any

from caleta.assessment import Run
from caleta.assessment.chains._length_cohort.cohort import GRAMS_PER_TONNE, classes, cohort_fit, durations, growth
from caleta.display import Field, Markdown, Table, format_number, format_range, format_unit, tr
from caleta.display._numbers import usual_digits
from caleta.display.exhibits.length_cohort_words import (
    F_01,
    F_MAX,
    F_TWO_THIRDS,
    FULL_F,
    STATUS_ENGLISH,
    STATUS_SPANISH,
)
from caleta.models.length_cohort import SelectivityFit

__all__ = [
    "catch_at_length",
    "class_labels",
    "cohort",
    "critical_length",
    "fishing_pressure",
    "fitted_parameters",
    "key_figures",
    "reference_points",
    "sensitivity_table",
    "stock_size",
]


def class_labels(run: Run) -> Field:
    rows = classes(run)[["lower", "upper", "plus_group"]].itertuples(index=False)
    labels = [
        format_number(lower, "exact") + "+" if plus_group else format_range(lower, upper)
        for lower, upper, plus_group in rows
    ]
    return Field(tr("Clase", "Class"), labels, unit="mm")


def _has_legal_size(run: Run) -> bool:
    return run.parameter("min_legal_size_mm") > 0


def _catch_digits(run: Run) -> int:
    """Tenths of a tonne, or more where the fishery is too small for them."""
    return max(1, usual_digits(run["lca.catch_t"]))


def key_figures(run: Run) -> Table:
    rows = [
        (tr("Biomasa media total", "Mean biomass"), "lca.mean_biomass_t", "t"),
        (tr("Biomasa media de talla legal", "Mean biomass of legal size"), "lca.legal.mean_biomass_t", "t"),
        (tr("Mortalidad natural, $M$", "Natural mortality, $M$"), "lca.m_used", "1/year"),
        (tr("Mortalidad por pesca, ", "Fishing mortality, ") + FULL_F, "lca.f_cr", "1/year"),
        (tr("Mortalidad de referencia, ", "Reference mortality, ") + F_01, "tb.f01", "1/year"),
        (tr("Desembarque anual", "Annual landings"), "lca.catch_t", "t"),
        (tr("CBA recomendada, a ", "Recommended catch, at ") + F_01, "tb.cba_f01_t", "t"),
    ]
    rows = [row for row in rows if ".legal." not in row[1] or _has_legal_size(run)]
    digits = [_catch_digits(run) if key == "lca.catch_t" else None for _, key, _ in rows]
    return Table.of_indicators([(name, run[key], unit) for name, key, unit in rows], digits=digits, total=True)


def catch_at_length(run: Run) -> Table:
    table = classes(run)
    labels, tonnes = class_labels(run), table["catch"] * table["weight"] / GRAMS_PER_TONNE
    return Table(
        [
            Field(labels.header, [*labels.values, "Total"], unit="mm"),
            Field(tr("Peso medio", "Mean weight"), [*table["weight"], None], unit="g", digits=1),
            Field(
                tr("Captura informada", "Catch as given"), [*table["sample"], table["sample"].sum()], unit="n", digits=0
            ),
            Field(tr("Captura expandida", "Raised catch"), [*table["catch"], table["catch"].sum()], unit="n", digits=0),
            Field(
                tr("Captura en peso", "Catch in weight"), [*tonnes, tonnes.sum()], unit="t", digits=_catch_digits(run)
            ),
        ],
        total=True,
    )


def fitted_parameters(run: Run) -> Table:
    fit, curve = cohort_fit(run), growth(run)
    held, fitted = tr(("Fijo", "Estimado"), ("Held", "Estimated"))
    rows = [
        (r"$L_\infty$", "mm", held, curve.linf),
        ("$K$", "1/year", held, curve.k),
        ("$M$", "1/year", held, run["lca.m_used"]),
    ]
    if isinstance(fit, SelectivityFit):
        rows += [("$L_{50}$", "mm", fitted, fit.l50), ("$s$", "1/mm", fitted, fit.slope)]
    else:
        rows.append((tr("$F/Z$ terminal", "Terminal $F/Z$"), "", held, run.parameter("terminal_f_over_z")))
    names, units, roles, values = zip(*rows, (FULL_F, "1/year", fitted, fit.full_f), strict=True)
    digits = [1 if unit == "mm" else 3 for unit in units]
    fields = [
        Field(tr("Parámetro", "Parameter"), map(Markdown, names)),
        Field(tr("Unidad", "Unit"), map(format_unit, units)),
        Field(tr("Condición", "Role"), roles),
        Field(tr("Valor", "Value"), values, digits=digits),
    ]
    if not isinstance(fit, SelectivityFit):
        return Table(fields)
    errors = [None] * 3 + [*fit.fit.standard_errors.values()]
    return Table(
        [*fields, Field(tr("Error estándar", "Standard error"), errors, digits=digits)],
        note=tr(
            "Los errores estándar son condicionales a los parámetros fijos.",
            "Standard errors are conditional on the parameters that are held.",
        ),
    )


def _by_fraction(run: Run, columns: list[tuple[str, str, str, int]]) -> Table:
    fractions = {"lca": tr("Todas las clases", "All classes")}
    if _has_legal_size(run):
        fractions["lca.legal"] = tr("Talla legal", "Legal size")
    fields = [
        Field(header, [run[f"{prefix}.{name}"] for prefix in fractions], unit=unit, digits=digits)
        for header, name, unit, digits in columns
    ]
    return Table([Field(tr("Fracción", "Fraction"), fractions.values()), *fields])


def stock_size(run: Run) -> Table:
    return _by_fraction(
        run,
        [
            (tr("Biomasa media", "Mean biomass"), "mean_biomass_t", "t", usual_digits(run["lca.mean_biomass_t"])),
            (tr("Abundancia media", "Mean abundance"), "mean_n", "n", 0),
            (tr("Captura en peso", "Catch in weight"), "catch_t", "t", _catch_digits(run)),
            (tr("Captura en número", "Catch in numbers"), "catch_n", "n", 0),
        ],
    )


def fishing_pressure(run: Run) -> Table:
    return _by_fraction(
        run,
        [
            (tr("$F$ en peso", "$F$ by weight"), "f_y", "1/year", 3),
            (tr("$F$ en número", "$F$ by number"), "f_n", "1/year", 3),
            (tr("$u$ en peso", "$u$ by weight"), "u_y", "", 3),
            (tr("$u$ en número", "$u$ by number"), "u_n", "", 3),
        ],
    )


def cohort(run: Run) -> Table:
    fit, weight = cohort_fit(run), classes(run)["weight"]
    result = fit.cohort
    return Table(
        [
            class_labels(run),
            Field(r"$\Delta t$", durations(run), unit="year", digits=3),
            Field("$r$", fit.selectivity, digits=4),
            Field("$F$", result.fishing_mortality, unit="1/year", digits=3),
            Field("$Z$", result.fishing_mortality + run["lca.m_used"], unit="1/year", digits=3),
            Field("$N$", result.abundance, unit="n", digits=0),
            Field(r"$\bar{N}$", result.mean_abundance, unit="n", digits=0),
            Field(r"$\bar{B}$", result.mean_abundance * weight / GRAMS_PER_TONNE, unit="t", digits=_catch_digits(run)),
            Field(r"$\hat{C}$", result.predicted_catch, unit="n", digits=0),
        ]
    )


def _reference_point_fields(run: Run, prefix: str, title: str) -> list[Field]:
    """F and equilibrium catch at each reference point of one yield curve."""
    points = [run[f"{prefix}.f23"], run[f"{prefix}.f01"], run[f"{prefix}.fmax"], run["lca.f_cr"]]
    catches = [run[f"{prefix}.cba_{name}_t"] for name in ("f23", "f01", "fmax", "fcr")]
    return [
        Field(f"$F${title}", points, unit="1/year", digits=3),
        Field(tr("CBA", "Catch") + title, catches, unit="t"),
    ]


def reference_points(run: Run, others: tuple[tuple[str, str], ...] = (("tb_plus", ""),)) -> Table:
    """The adopted curve, then ``others``, each given by its prefix and the words that end its headers."""
    fields = [Field(tr("Criterio", "Criterion"), map(Markdown, [F_TWO_THIRDS, F_01, F_MAX, FULL_F]))]
    fields += _reference_point_fields(run, "tb", "")
    for prefix, title in others:
        fields += _reference_point_fields(run, prefix, f", {title or tr('con grupo plus', 'with plus group')}")
    absent = any(None in field.values for field in fields)
    return Table(
        fields, note=tr("Un guion indica que el punto no existe.", "A dash marks a point that does not exist.") * absent
    )


def critical_length(run: Run) -> Table:
    keys = ["size.mean_catch_mm", "size.mean_catch_midpoint_mm", "size.critical_mm"]
    names = tr(
        ["Talla media, límites inferiores", "Talla media, marcas de clase", "Talla crítica", "Talla mínima legal"],
        ["Mean length, lower bounds", "Mean length, midpoints", "Critical length", "Minimum legal size"],
    )
    lengths = [*(run[key] for key in keys), run.parameter("min_legal_size_mm")]
    excess = [100 * (length / run["size.critical_mm"] - 1) for length in lengths]
    return Table(
        [
            Field(tr("Talla", "Length"), names),
            Field(tr("Valor", "Value"), lengths, unit="mm", digits=2),
            Field(tr("Diferencia con la talla crítica", "Against the critical length"), excess, unit="%", digits=1),
        ]
    )


def sensitivity_table(run: Run, cases: Mapping[str, str]) -> Table:
    """The base case, then each run of ``cases``, which gives the markup for each name under ``sens``."""
    cases = {name: title for name, title in cases.items() if run[f"sens.{name}.status_code"] is not None}

    def column(base: Any, name: str) -> list[Any]:
        return [base, *(run[f"sens.{case}.{name}"] for case in cases)]

    statuses = column(run["tb.status_code"], "status_code")
    return Table(
        [
            Field(tr("Caso", "Case"), map(Markdown, ["Base", *cases.values()])),
            Field("$K$", column(growth(run).k, "k_per_year"), unit="1/year", digits=3),
            Field("$M$", column(run["lca.m_used"], "m_used"), unit="1/year", digits=3),
            Field(FULL_F, column(run["lca.f_cr"], "f_cr"), unit="1/year", digits=3),
            Field(F_01, column(run["tb.f01"], "f01"), unit="1/year", digits=3),
            Field(tr("Biomasa", "Biomass"), column(run["lca.mean_biomass_t"], "mean_biomass_t"), unit="t"),
            Field(tr("CBA", "Catch"), column(run["tb.cba_f01_t"], "cba_f01_t"), unit="t"),
            Field(tr("Estado", "Status"), [tr(STATUS_SPANISH, STATUS_ENGLISH)[code].capitalize() for code in statuses]),
        ]
    )
