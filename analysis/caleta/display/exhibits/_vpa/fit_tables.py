"""Tables of the VPA chain's data and fit. Those that take a ``vpa`` or a ``fit`` also serve a report's other runs."""

import pandas as pd

from caleta.assessment import Run
from caleta.assessment.chains._vpa import diagnostics, population
from caleta.assessment.chains._vpa.inputs import GRAMS_PER_KG
from caleta.assessment.chains._vpa.population import fbar_ages, stock, tuned
from caleta.display import Field, Markdown, Table, escape, format_number, format_unit, tr
from caleta.display._numbers import CALENDAR_YEAR, NO_BREAK
from caleta.display.exhibits.vpa_words import health_names
from caleta.models.vpa.adapt import AdaptFit
from caleta.models.vpa.core import Vpa


def quantity_names() -> dict[str, str]:
    return {
        "biomass_t": tr("Biomasa total", "Total biomass"),
        "ssb_t": tr("Biomasa desovante", "Spawning biomass"),
        "recruits_thousands": tr("Reclutamiento", "Recruitment"),
        "abundance_thousands": tr("Abundancia total", "Total numbers"),
        "adult_abundance_thousands": tr("Abundancia adulta", "Adult numbers"),
        "fbar": tr("$F$ media", "Mean $F$"),
    }


def shown_unit(unit: str, largest: float) -> tuple[float, str]:
    """The factor and the unit in which tonnes or thousands of fish read best in a table."""
    larger = {"t": "thousand t", "thousands": "millions"}
    return (1e-3, larger[unit]) if unit in larger and largest >= 1e6 else (1.0, unit)


def amount(header: str, values: object, unit: str) -> Field:
    """A column of tonnes, thousands of fish or rates."""
    numbers = pd.Series(values, dtype=float)
    factor, shown = shown_unit(unit, numbers.max())
    return Field(header, factor * numbers, unit=shown, digits=3 if unit == "1/year" else None)


def year_by_age(matrix: pd.DataFrame, digits: int, *extra: Field, note: str = "") -> Table:
    """Years by ages, with further columns on the right."""
    table = Table.from_matrix(matrix, tr("Año", "Year"), digits=digits)
    return Table([*table.fields, *extra], note=note)


def numbers_by_age(thousands: pd.DataFrame) -> Table:
    """Numbers of fish with their total, in the unit that the note names."""
    factor, unit = shown_unit("thousands", thousands.max(axis=None))
    numbers = factor * thousands
    digits = int(numbers.max(axis=None) < 1e4)
    note = tr("Cifras en {} de ejemplares.", "Figures in {} of fish.").format(format_unit(unit))
    return year_by_age(numbers, digits, Field("Total", numbers.sum(axis=1), digits=digits), note=note)


def age_labels(run: Run) -> Field:
    model = tuned(run).problem.model
    return Field(tr("Edad", "Age"), [*map(str, model.ages[:-1]), f"{model.ages[-1]}{'+' * model.plus_group}"])


def catch_at_age(run: Run) -> Table:
    return numbers_by_age(stock(run).catch)


def weight_at_age(run: Run) -> Table:
    return year_by_age(GRAMS_PER_KG * stock(run).weight, 0, note=tr("Cifras en gramos.", "Figures in grams."))


def stock_summary(run: Run, vpa: Vpa | None = None) -> Table:
    series = population.trajectory(run, vpa or tuned(run).vpa)
    columns = [amount(name, series[key], population.UNITS[key]) for key, name in quantity_names().items()]
    return Table([Field(tr("Año", "Year"), series.index, unit=CALENDAR_YEAR), *columns])


def fishing_mortality(run: Run, vpa: Vpa | None = None) -> Table:
    vpa, ages = vpa or tuned(run).vpa, fbar_ages(run)
    mean = Field(f"{ages[0]}–{ages[-1]}", vpa.mean_f(ages), digits=3)
    note = tr(
        "Cifras en año⁻¹. La última columna es la $F$ media.", "Figures in year⁻¹. The last column is the mean $F$."
    )
    return year_by_age(vpa.labelled(vpa.fishing_mortality), 3, mean, note=note)


def abundance(run: Run, vpa: Vpa | None = None) -> Table:
    vpa = vpa or tuned(run).vpa
    return numbers_by_age(vpa.labelled(vpa.abundance))


def survivors(run: Run, fit: AdaptFit | None = None) -> Table:
    """Each age of the last year: its F with limits, and what is left of it."""
    fit = fit or tuned(run)
    lower, upper = population.log_limits(run, fit, lambda vpa: vpa.fishing_mortality[-1])
    left = fit.vpa.survivors
    error, bias = fit.standard_error(lambda vpa: vpa.survivors), fit.bias(lambda vpa: vpa.survivors)
    return Table(
        [
            age_labels(run),
            amount("$F$", fit.vpa.fishing_mortality[-1], "1/year"),
            amount(tr("Límite inferior", "Lower limit"), lower, "1/year"),
            amount(tr("Límite superior", "Upper limit"), upper, "1/year"),
            amount(tr("Sobrevivientes", "Survivors"), left, "thousands"),
            Field("CV", 100 * error / left, unit="%", digits=0),
            Field(tr("Sesgo", "Bias"), 100 * bias / left, unit="%", digits=1),
        ],
        note=_limits_note(run),
    )


def _limits_note(run: Run) -> str:
    level = format_number(100 * run.parameter("interval_level"), 0, unit="%")
    return tr(f"Límites al {level}.", f"Limits are at {level}.")


def series_name(series: str, index: str, names: dict[str, str] | None = None) -> str:
    """An index, or one age of it, as text."""
    name, age = (names or {}).get(index, index), series.removeprefix(index).lstrip(",")
    return f"{name}, {tr('edad', 'age')} {age}" if age else name


def catchability(run: Run, fit: AdaptFit | None = None, names: dict[str, str] | None = None) -> Table:
    fit = fit or tuned(run)
    groups = fit.observations.groupby("series", sort=False)
    owners, first = groups["index"].first(), fit.estimates.index[0]
    keys, errors = [f"q[{name}]" for name in owners.index], fit.standard_errors
    return Table(
        [
            Field(tr("Índice", "Index"), [series_name(key, index, names) for key, index in owners.items()]),
            Field("$n$", groups.size()),
            Field(tr("Peso", "Weight"), [fit.problem.indices[name].weight for name in owners], digits="exact"),
            Field(r"$\ln q$", fit.estimates[keys], digits=2),
            Field(tr("Error estándar", "Standard error"), errors[keys], digits=3),
            Field(
                tr("Correlación", "Correlation"),
                fit.covariance.loc[keys, first] / errors[keys] / errors[first],
                digits=3,
            ),
            Field(
                tr("Residuo típico", "RMS residual"),
                groups["residual"].agg(lambda values: (values**2).mean() ** 0.5),
                digits=2,
            ),
        ],
        note=tr(
            "Correlación de $\\ln q$ con el logaritmo de los {}.",
            "Correlation of $\\ln q$ with the logarithm of the {}.",
        ).format(health_names(run)[first]),
    )


def uncertainty(run: Run) -> Table:
    """The last year by the delta method and by the bootstrap."""
    keys = ["biomass_t", *diagnostics.QUANTITIES]
    scales = [shown_unit(population.UNITS[key], run[f"stock.{key}"]) for key in keys]
    columns = {
        tr("Estimación", "Estimate"): "stock.{}",
        tr("Delta, inferior", "Delta, lower"): "stock.{}.lower",
        tr("Delta, superior", "Delta, upper"): "stock.{}.upper",
        tr("Bootstrap, inferior", "Bootstrap, lower"): "bootstrap.{}.lower",
        tr("Bootstrap, superior", "Bootstrap, upper"): "bootstrap.{}.upper",
    }
    names = [
        Markdown(f"{quantity_names()[key]} ({escape(format_unit(unit).replace(' ', NO_BREAK))})")
        for key, (_, unit) in zip(keys, scales, strict=True)
    ]
    factors = [factor for factor, _ in scales]
    fields = [
        Field(header, factors * pd.Series([run[pattern.format(key)] for key in keys], dtype=float), digits="each")
        for header, pattern in columns.items()
    ]
    return Table([Field(tr("Cantidad", "Quantity"), names), *fields], note=_limits_note(run))


def retrospective_errors(run: Run) -> Table:
    analysis = diagnostics.peeled(run)
    errors = 100 * analysis.relative_errors.reindex(columns=diagnostics.QUANTITIES)
    settled = [tr("Sí", "Yes") if diagnostics.peel(run, year)[1] else "No" for year in analysis.peels]
    return Table(
        [
            Field(tr("Último año", "Last year"), [*map(str, analysis.peels), tr("Media (ρ)", "Mean (ρ)")]),
            *(
                Field(quantity_names()[key], [*values, values.mean()], unit="%", digits=0)
                for key, values in errors.items()
            ),
            Field(tr("Solución interior", "Interior solution"), [*settled, ""]),
        ],
        total=True,
    )
