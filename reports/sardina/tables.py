"""The report's tables: those of the standard chain, and its own."""

from caleta import Run
from caleta.assessment.chains.length_model import ACOUSTIC_BIOMASS, REFERENCE_FRAMEWORK
from caleta.display import Field, Table, escape, format_number
from caleta.display.exhibits import annexes
from caleta.display.exhibits import length_model_tables as standard
from caleta.display.exhibits.annexes import input_files, published_comparison, software
from caleta.display.exhibits.length_model_tables import (
    biology,
    catch_at_risk,
    fitted_parameters,
    index_diagnostics,
    key_figures,
    length_composition,
    model_series,
    optima,
    population,
    projections,
    retrospective,
    sample_sizes,
    status_zones,
)

from . import background

YEAR = "calendar year"
PARAMETERS = {
    "linf": (r"Talla asintótica, $L_\infty$", "cm"),
    "k": ("Coeficiente de crecimiento, $k$", "1/year"),
    "t0": ("Edad a talla nula, $t_0$", "year"),
    "natural_mortality": ("Mortalidad natural, $M$", "1/year"),
    "maturity_b0": ("Intercepto de la ojiva, $b_0$", ""),
    "maturity_b1": ("Pendiente de la ojiva, $b_1$", "1/cm"),
    "sample_size_fleet": ("Tamaño de muestra de la flota", ""),
    "sample_size_survey": ("Tamaño de muestra del crucero", ""),
    "q_prior_mean": (r"Media a priori de $q$, $\mu_q$", ""),
    "q_prior_sd": (r"Desviación a priori de $q$, $\sigma_q$ (inferida)", ""),
    "sigma_r": (r"Desviación del reclutamiento, $\sigma_R$ (inferida)", ""),
    "survey_time": (r"Fecha del crucero, $\tau_c$ (inferida)", "year"),
    "spawning_time": (r"Fecha del desove, $\tau_d$", "year"),
    "f_target_adopted": ("Mortalidad por pesca objetivo adoptada", "1/year"),
    "risk_adopted": ("Riesgo adoptado", ""),
    "discard_fraction": ("Fracción descartada", ""),
}


def parameters(run: Run) -> Table:
    return annexes.parameter_table(run, PARAMETERS)


def landings(run: Run) -> Table:
    table = background.landings(run)
    years = [f"{year}{'*' if partial else ''}" for year, partial in table["partial_year"].items()]
    return Table(
        [
            Field("Año", years),
            Field("Desembarque", table["landings_t"], unit="t"),
            Field("Cuota", table["quota_t"], unit="t"),
            Field("Cuota recomendada", table["recommended_quota_t"], unit="t"),
            Field("Uso de la cuota", 100 * table["landings_t"] / table["quota_t"], unit="%", digits=0),
        ],
        note=r"\* Año incompleto." if table["partial_year"].any() else "",
    )


def vessels(run: Run) -> Table:
    table = background.vessels(run)
    classes = [Field(f"{low:g}–{high:g} m³", counts, digits=0) for (low, high), counts in table.items()]
    return Table([Field("Año", table.index, unit=YEAR), *classes, Field("Total", table.sum(axis=1), digits=0)])


def hauls(run: Run) -> Table:
    table = background.hauls(run)
    return Table.from_matrix(table.assign(Total=table.sum(axis=1)), "Año", digits=0)


def acoustic(run: Run) -> Table:
    surveys = run.table(ACOUSTIC_BIOMASS)
    sources = run.table(background.TARGET_STRENGTH).set_index("used_in_model")
    columns = [
        Field(
            f"{escape(sources.at[used, 'source'])}, $b_{{20}}$ = {format_number(sources.at[used, 'b20_db'], 2)} dB",
            factor * surveys["biomass_t"],
            unit="t",
            digits=0,
        )
        for used, factor in {1: 1, 0: background.acoustic_rescaling(run)}.items()
    ]
    return Table([Field("Año", surveys["year"], unit=YEAR), *columns])


def reference_points(run: Run) -> Table:
    def timed(text: str, parameter: str) -> str:
        return rf"{text}, $\tau_d$ = {format_number(run.parameter(parameter), 2)}"

    variants = {
        "spr": timed("Mejor ajuste, desove del modelo", "spawning_time"),
        "spr.annex": timed("Mejor ajuste, desove del Anexo 1 original", "spawning_time_spr_annex"),
        "spr.table11": timed(r"Ajuste con $\beta$ acotado", "spawning_time_spr_table11"),
    }
    return standard.reference_points(run, variants)


def sensitivity(run: Run) -> Table:
    cases = standard.standard_cases(run)
    own = {
        "wide_prior": rf"$\sigma_q$ = {format_number(run['sens.wide_prior.q_prior_sd'], 2)}",
        "no_prior": "Sin a priori de $q$",
        "target_strength": "Otra fuerza de blanco",
        "second": r"$\beta$ acotado",
        "no_large_fish": f"Sin peces de {format_number(run.parameter('largest_fish_cm'), 1, unit='cm')} o más",
        "integrated_growth": "Crecimiento integrado",
    }
    return standard.sensitivity(run, {"base": cases["base"]} | own | cases)


def framework(run: Run) -> Table:
    table = run.table(REFERENCE_FRAMEWORK)
    limits = {
        "collapse_limit": "Colapso",
        "over_exploited_limit": "Sobreexplotación",
        "target": "Objetivo",
        "under_exploited_limit": "Subexplotación",
    }
    kinds = table["b0_type"].map({"dynamic": "Dinámica", "equilibrium": "De equilibrio"})
    columns = [Field(name, table[column], digits=2) for column, name in limits.items()]
    return Table([Field("Stock", table["stock"]), Field("$BD_0$", kinds), *columns])


def checklist_topics(run: Run) -> Table:
    items = run.table(background.CHECKLIST)
    means = items.pivot_table("score", "topic", "stock", sort=False)
    columns = [Field(escape(stock), scores, digits=1) for stock, scores in means.items()]
    return Table([Field("Tópico", means.index), *columns])


def checklist(run: Run) -> Table:
    items = run.table(background.CHECKLIST)
    scores = items.pivot(index="item_id", columns="stock", values="score")[items["stock"].unique()]
    names = items.fillna({"group": ""}).groupby("item_id")[["group", "item"]].first()
    letters = {stock: chr(ord("A") + number) for number, stock in enumerate(scores)}
    columns = [Field(letter, scores[stock], digits=0) for stock, letter in letters.items()]
    key = "; ".join(f"{letter}, {escape(stock)}" for stock, letter in letters.items())
    return Table([Field("Grupo", names["group"]), Field("Materia", names["item"]), *columns], note=f"{key}.", stub=2)


def research_gaps(run: Run) -> Table:
    table = run.table(background.RESEARCH_GAPS).sort_values(["fishery", "priority"], ascending=[True, False])
    return Table(
        [
            Field("Pesquería", table["fishery"]),
            Field("Necesidad", table["topic"]),
            Field("Prioridad", table["priority"]),
        ]
    )
