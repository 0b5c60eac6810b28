"""Tables of the VPA chain's reference points, projection and risk."""

import pandas as pd

from caleta._arrays import floats
from caleta.assessment import Run
from caleta.assessment.chains._vpa import forecast, reference
from caleta.assessment.chains._vpa.inputs import GRAMS_PER_KG
from caleta.assessment.chains._vpa.population import last_year, stock
from caleta.display import Field, Markdown, Table, tr
from caleta.display.exhibits._vpa.fit_tables import age_labels, amount, quantity_names, shown_unit
from caleta.display.exhibits.vpa_words import SYMBOLS


def option_names() -> dict[str, str]:
    adopted = tr("{} adoptado", "Adopted {}").format(SYMBOLS["f01"])
    return {"status_quo": SYMBOLS["f_status_quo"], "adopted_f01": adopted} | SYMBOLS


def key_figures(run: Run) -> Table:
    names, last, options = quantity_names(), last_year(run), option_names()
    rows = [(f"{names[name]}, {last}", run[f"stock.{name}"], "t") for name in ("biomass_t", "ssb_t")]
    rows += [
        (
            tr(f"Captura de {last} (número por peso medio)", f"Catch in numbers times weight, {last}"),
            run["stock.catch_t"],
            "t",
        ),
        (
            tr("Mortalidad por pesca reciente, ", "Recent fishing mortality, ") + options["status_quo"],
            run["ref.f_status_quo"],
            "1/year",
        ),
        (tr("Mortalidad de referencia, ", "Reference mortality, ") + options["f01"], run["ref.f01"], "1/year"),
    ]
    if run["msy.yield_t"] is not None:
        rows.append((tr("Rendimiento máximo sostenido", "Maximum sustainable yield"), run["msy.yield_t"], "t"))
    catch = tr("Captura de {} con {}", "Catch in {} at {}")
    rows += [
        (catch.format(last + 2, options[name]), run[forecast.catch_key(name)], "t")
        for name in forecast.options(run)
        if name != "f40"
    ]
    factor, tonnes = shown_unit("t", run["stock.biomass_t"])
    scaled = [(name, factor * value, tonnes) if unit == "t" else (name, value, unit) for name, value, unit in rows]
    return Table.of_indicators(scaled, total=run["ref.f01"] is not None)


def projection_inputs(run: Run) -> Table:
    future, (f, selectivity) = stock(run).future, reference.status_quo(run)
    weights = [Field(tr("Peso", "Weight"), GRAMS_PER_KG * future["weight"], unit="g", digits=1)]
    if not future["weight"].equals(future["catch_weight"]):
        weights.append(
            Field(tr("Peso en la captura", "Catch weight"), GRAMS_PER_KG * future["catch_weight"], unit="g", digits=1)
        )
    return Table(
        [
            age_labels(run),
            *weights,
            Field(tr("Madurez", "Maturity"), future["maturity"], digits=2),
            Field("$M$", future["natural_mortality"], unit="1/year", digits=2),
            amount(SYMBOLS["f_status_quo"], f * selectivity, "1/year"),
            Field(tr("Patrón de explotación", "Exploitation pattern"), selectivity, digits=3),
        ]
    )


def reference_points(run: Run) -> Table:
    (yields, spawners), rates = (
        reference.per_recruit(run),
        pd.Series({key: run[f"ref.{key}"] for key in SYMBOLS}, dtype=float),
    )
    rates = rates.sort_values()
    return Table(
        [
            Field(tr("Punto", "Point"), [Markdown(SYMBOLS[key]) for key in rates.index]),
            amount(quantity_names()["fbar"], rates, "1/year"),
            Field(
                tr("Cociente con ", "Ratio to ") + SYMBOLS["f_status_quo"], rates / run["ref.f_status_quo"], digits=2
            ),
            Field(tr("Rendimiento por recluta", "Yield per recruit"), GRAMS_PER_KG * yields(floats(rates)), unit="g"),
            Field(
                tr("Biomasa desovante por recluta", "Spawning biomass per recruit"),
                GRAMS_PER_KG * spawners(floats(rates)),
                unit="g",
            ),
            Field(
                tr("Respecto de la virginal", "Of the unfished"),
                100 * spawners(floats(rates)) / spawners(floats(0)),
                unit="%",
                digits=0,
            ),
        ]
    )


def projection_at_age(run: Run, option: str = "status_quo") -> Table:
    path, weight = forecast.projection(run, forecast.options(run)[option]), stock(run).future["catch_weight"].to_numpy()
    ages, fields = age_labels(run), []
    for index, (numbers, fishing, catch) in enumerate(
        zip(path.abundance, path.fishing_mortality, path.catch, strict=True)
    ):
        year = last_year(run) + 1 + index
        fields += [
            amount(tr(f"Abundancia {year}", f"Numbers {year}"), [*numbers, numbers.sum()], "thousands"),
            amount(f"$F$ {year}", [*fishing, None], "1/year"),
            amount(tr(f"Captura {year}", f"Catch {year}"), [*(catch * weight), catch @ weight], "t"),
        ]
    return Table([Field(ages.header, [*ages.values, "Total"]), *fields], total=True)


def catch_options(run: Run) -> Table:
    options, year = pd.Series(forecast.options(run)).sort_values(), run["advice.year"]
    catches = pd.Series([run[forecast.catch_key(name)] for name in options.index])
    after = pd.Series([run[f"advice.ssb_after_t[{name}]"] for name in options.index])
    change = 100 * (after / run[f"projection.ssb_t[{year}]"] - 1)
    return Table(
        [
            Field(tr("Opción", "Option"), [Markdown(option_names()[name]) for name in options.index]),
            amount(quantity_names()["fbar"], options, "1/year"),
            amount(tr(f"Captura de {year}", f"Catch in {year}"), catches, "t"),
            amount(f"{quantity_names()['ssb_t']} {tr('de', 'in')} {year + 1}", after, "t"),
            Field(tr(f"Cambio desde {year}", f"Change from {year}"), change, unit="%", digits=1),
        ]
    )


def risk(run: Run) -> Table:
    """The chance that each outcome of the advice year falls below its value in the two years before."""
    catch = tr("Captura con {}", "Catch at {}")
    names = {f"catch_{name}": catch.format(option_names()[name]) for name in forecast.options(run)}
    names |= {name: quantity_names()[f"{name}_t"] for name in ("biomass", "ssb")}
    draws = forecast.risk_draws(run)[list(names)]
    fields = [
        Field(
            f"{tr('Bajo', 'Below')} {year}{method}",
            [run[f"{prefix}.{name}_below_pct[{year}]"] for name in names],
            unit="%",
            digits=0,
        )
        for prefix, method in (("risk", ""), ("risk.bootstrap", ", bootstrap"))
        for year in (last_year(run), last_year(run) + 1)
    ]
    return Table(
        [
            Field(tr("Resultado", "Outcome"), map(Markdown, names.values())),
            amount(tr("Media", "Mean"), draws.mean(), "t"),
            Field("CV", 100 * draws.std() / draws.mean(), unit="%", digits=0),
            *fields,
        ]
    )
