"""What the report describes beside the model: landings, fleet, maturity, acoustics and the state of knowledge."""

import pandas as pd

from caleta import Column, Results, Rule, Run, Schema, step
from caleta.assessment.chains.length_model import ACOUSTIC_BIOMASS, model_data
from caleta.biology.maturity import length_at_maturity
from caleta.fishery.indices import target_strength_factor
from caleta.models.length_model import FLEET

from .model import assessment

TOP_SCORE = 3
_YEAR = Column("year", "integer")
LANDINGS = Schema(
    "landings_quotas.csv",
    [
        _YEAR,
        Column("landings_t", at_least=0),
        Column("quota_t", above=0, blank=True),
        Column("recommended_quota_t", at_least=0, blank=True),
        Column("partial_year", "integer", at_least=0, at_most=1),
    ],
    key=["year"],
)
VESSELS = Schema(
    "vessels_by_hold_capacity.csv",
    [
        _YEAR,
        Column("hold_min_m3", at_least=0),
        Column("hold_max_m3", above=0),
        Column("vessels", "integer", at_least=0),
    ],
    key=["year", "hold_min_m3"],
)
HAULS = Schema(
    "hauls_by_zone.csv", [_YEAR, Column("zone", "text"), Column("hauls", "integer", at_least=0)], key=["year", "zone"]
)
TARGET_STRENGTH = Schema(
    "target_strength.csv",
    [Column("source", "text"), Column("b20_db", below=0), Column("used_in_model", "integer", at_least=0, at_most=1)],
    rules=[
        Rule(
            "used_in_model",
            "two rows, one with 1 and one with 0",
            lambda table: [sorted(table["used_in_model"]) == [0, 1]] * len(table),
        )
    ],
)
CHECKLIST = Schema(
    "nrc_checklist.csv",
    [
        Column("item_id", "integer"),
        *(Column(name, "text") for name in ("topic", "item", "stock")),
        Column("group", "text", blank=True),
        Column("score", "integer", at_least=0, at_most=TOP_SCORE, blank=True),
    ],
    key=["item_id", "stock"],
)
RESEARCH_GAPS = Schema(
    "research_gaps.csv",
    [Column("fishery", "text"), Column("topic", "text"), Column("priority", "integer", at_least=1, at_most=3)],
)


@step
def landings(run: Run) -> pd.DataFrame:
    return run.table(LANDINGS).set_index("year")


@assessment.results("landings")
def quota_use(run: Run) -> Results:
    table = landings(run)
    return {
        "landings.landings_t": (table["landings_t"], "t"),
        "landings.quota_use": (table["landings_t"] / table["quota_t"], "fraction"),
        "landings.peak_t": (table["landings_t"].max(), "t"),
        "landings.peak_year": (table["landings_t"].idxmax(), "calendar year"),
        "landings.years_over_quota": ((table["landings_t"] > table["quota_t"]).sum(), "count"),
    }


@step
def vessels(run: Run) -> pd.DataFrame:
    """By year and by the limits of hold capacity."""
    return run.table(VESSELS).pivot(index="year", columns=["hold_min_m3", "hold_max_m3"], values="vessels").fillna(0)


@step
def hauls(run: Run) -> pd.DataFrame:
    return run.table(HAULS).pivot(index="year", columns="zone", values="hauls").fillna(0)


@assessment.results("fleet.vessels")
def fleet_size(run: Run) -> Results:
    return {"fleet.vessels": (vessels(run).sum(axis=1).astype(int), "count")}


@assessment.results("fleet.hauls", "fleet.zone_share")
def fishing_records(run: Run) -> Results:
    table = hauls(run)
    return {
        "fleet.hauls": (table.sum(axis=1).astype(int), "count"),
        "fleet.zone_share": (table.sum() / table.sum().sum(), "fraction"),
    }


@assessment.results("maturity")
def maturity(run: Run) -> Results:
    b0, b1 = run.parameter("maturity_b0"), run.parameter("maturity_b1", below=0)
    return {"maturity.l50_cm": (length_at_maturity(-b0, -b1), "cm")}


@assessment.results("lengths")
def recruit_share(run: Run) -> Results:
    shares = model_data(run).compositions[FLEET].proportions
    small = shares.columns < run.parameter("recruit_limit_cm", above=0)
    return {"lengths.recruit_share": (shares.loc[:, small].sum(axis=1), "fraction")}


@step
def acoustic_rescaling(run: Run) -> float:
    """The factor that takes the surveys to the target strength which the model does not use."""
    intercepts = run.table(TARGET_STRENGTH).set_index("used_in_model")["b20_db"]
    return target_strength_factor(intercepts[1], intercepts[0])


@assessment.results("acoustic")
def rescaled_surveys(run: Run) -> Results:
    factor, biomass = acoustic_rescaling(run), run.table(ACOUSTIC_BIOMASS).set_index("year")["biomass_t"]
    return {
        "acoustic.ts_factor": (factor, ""),
        "acoustic.ts_reduction": (1 - factor, "fraction"),
        "acoustic.rescaled_biomass_t": (factor * biomass, "t"),
    }


@step
def checklist_scores(run: Run) -> pd.DataFrame:
    """For each stock: the share of scored items with any knowledge, and the mean score of those over the top one."""
    scores = run.table(CHECKLIST).dropna(subset="score").groupby("stock")["score"]
    coverage = scores.agg(lambda own: (own > 0).mean())
    development = scores.agg(lambda own: own[own > 0].mean() / TOP_SCORE).fillna(0)
    return pd.DataFrame({"coverage": coverage, "development": development, "product": coverage * development})


@assessment.results("nrc")
def checklist(run: Run) -> Results:
    items, scores = run.table(CHECKLIST), checklist_scores(run)
    stock = run.choice("framework_stock", list(scores.index))
    return {
        "nrc.n_topics": (items["topic"].nunique(), "count"),
        "nrc.n_items": (items.dropna(subset="score")["item_id"].nunique(), "count"),
        "nrc.n_stocks": (len(scores), "count"),
        "nrc.coverage": (scores.at[stock, "coverage"], "fraction"),
        "nrc.development": (scores.at[stock, "development"], "fraction"),
        "nrc.rank_from_bottom": (int(scores["product"].rank(method="min")[stock]), "rank"),
    }
