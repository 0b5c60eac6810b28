"""The tables of the data folder, and the helpers that find a needed row in them."""

import pandas as pd

from caleta import Column, InputError, Rule, Schema
from caleta.inputs.columns import amounts, consecutive, one_of, positive

YEAR, SEX = Column("year", "integer"), Column("sex", "text")
ZONE, FOCUS, AGE = Column("zone", "integer"), Column("focus", "integer"), Column("age", "integer", at_least=0)


def rows_of(table: pd.DataFrame, schema: Schema, **wanted: object) -> pd.DataFrame:
    """The rows with these values, of which there must be at least one."""
    found = table[(table[list(wanted)] == pd.Series(wanted)).all(axis=1)]
    if found.empty:
        described = " and ".join(f"{column} {value}" for column, value in wanted.items())
        raise InputError(f"{schema.file}: expected a row with {described}, found none.")
    return found


TWO_SEXES, ANY_SEX = one_of("sex", ["male", "female"]), one_of("sex", ["male", "female", "both"])

# The fleet and its logbooks

FLEET = Schema(
    "fleet_1997.csv",
    [
        Column("registration", "text", blank=True),
        *positive("length_m", "beam_m", "depth_m", "power_hp"),
        *positive("gross_tonnage_t", "hold_m3", "headrope_m", "year_built", blank=True),
        Column("cubic_number_m3", above=0, blank=True, optional=True),
    ],
)
GEAR_TRIALS = Schema(
    "gear_trials.csv", [Column("vessel", "text"), *positive("headrope_m", "net_length_m", "block_separation_m")]
)
POWER_CLASSES = Schema(
    "power_classes.csv",
    [
        Column("power_class", "integer"),
        *amounts("power_min_hp", "n_vessels", "years_operating"),
        *positive("power_max_hp", blank=True),
    ],
    key=["power_class"],
)
ANOVA = Schema(
    "regression_anova.csv",
    [Column("model", "text"), *positive("df_model", "df_residual", "ss_residual"), *amounts("ss_model")],
    key=["model"],
)
COEFFICIENTS = Schema(
    "glm_coefficients.csv",
    [
        Column("term", "text"),
        Column("level", "integer", blank=True),
        Column("log_coefficient", above=-50, below=50),
        *amounts("std_error", blank=True),
    ],
    key=["term", "level"],
    rules=[
        one_of("term", ["intercept", "power_class", "zone", "year"]),
        Rule("level", "a level", lambda table: table["level"].notna() | (table["term"] == "intercept")),
    ],
)
LANDINGS = Schema("landings_effort.csv", [YEAR, *amounts("landings_t", "effort_std_h", blank=True)], key=["year"])
_TOTALS = amounts("catch_t", "trawl_h", "swept_area_km2")
LOGBOOK_MONTHS = Schema(
    "logbook_by_month_zone.csv",
    [YEAR, Column("month", "integer", at_least=1, at_most=12), ZONE, *_TOTALS],
    key=["year", "month", "zone"],
)
_DEPTH = Column("depth_m", "text")
_DEPTH_RULE = Rule(
    "depth_m",
    "a stratum such as <150, 251-350 or >450",
    lambda table: table["depth_m"].str.fullmatch(r"[<>]\d+|\d+-\d+"),
)
LOGBOOK_DEPTHS = Schema(
    "logbook_by_depth_zone.csv", [YEAR, _DEPTH, ZONE, *_TOTALS], key=["year", "depth_m", "zone"], rules=[_DEPTH_RULE]
)
BYCATCH = Schema(
    "bycatch_catch_1997.csv",
    [_DEPTH, ZONE, Column("species", "text"), *amounts("catch_t")],
    key=["depth_m", "zone", "species"],
    rules=[_DEPTH_RULE],
)
OCCURRENCE = Schema(
    "bycatch_occurrence.csv",
    [
        *(Column(name, "text") for name in ("common_name", "scientific_name", "group")),
        Column("occurrence_pct", at_least=0, at_most=100),
    ],
)

# Life history

_WEIGHT_CURVE = ["b", "length_unit_mm", "weight_unit_g"]
ANNUAL_WEIGHTS = Schema(
    "length_weight_annual.csv",
    [YEAR, SEX, *positive("a", *_WEIGHT_CURVE, blank=True), *amounts("r_squared", "n", blank=True)],
    key=["year", "sex"],
    rules=[
        ANY_SEX,
        *(
            Rule(name, "a number, since a is given", lambda table, name=name: table["a"].isna() | table[name].notna())
            for name in _WEIGHT_CURVE
        ),
    ],
)
POOLED_WEIGHTS = Schema(
    "length_weight_pooled.csv",
    [SEX, Column("ln_a", above=-50, below=50), *positive(*_WEIGHT_CURVE, "df_residual"), *amounts("r_squared")],
    key=["sex"],
    rules=[TWO_SEXES],
)
GROWTH = Schema(
    "growth_parameters.csv",
    [Column("source", "text"), SEX, *positive("linf_mm", "k_per_year"), Column("t0_years")],
    key=["source", "sex"],
    rules=[ANY_SEX],
)
MODES = Schema("growth_modes_1980.csv", [AGE, *positive("mean_length_mm", "proportion", "sd_mm")], key=["age"])
MORTALITY_METHODS = ["rikhter_efanov", "alagaraja", "alverson_carney", "roff", "taylor"]
MORTALITY_WEIGHTS = Schema(
    "natural_mortality_weights.csv",
    [
        Column("method", "text"),
        *positive("std_error_per_year"),
        Column("used_in_mean", "integer", at_least=0, at_most=1),
    ],
    key=["method"],
    rules=[one_of("method", MORTALITY_METHODS)],
)
OGIVES = Schema("maturity_ogives.csv", [YEAR, Column("b0", below=0), *positive("b1_per_mm")], key=["year"])
FEMALE_LENGTHS = Schema("mean_length_females.csv", [YEAR, *positive("mean_length_mm")], key=["year"])
_MEAN_LENGTH = positive("mean_length_mm", "lower_mm", "upper_mm")
ZONE_LENGTHS = Schema(
    "mean_length_by_zone.csv", [YEAR, ZONE, SEX, *_MEAN_LENGTH], key=["year", "zone", "sex"], rules=[TWO_SEXES]
)
FOCUS_LENGTHS = Schema(
    "mean_length_by_focus_1997.csv", [FOCUS, SEX, *_MEAN_LENGTH], key=["focus", "sex"], rules=[TWO_SEXES]
)
FECUNDITY = Schema(
    "fecundity_by_length.csv",
    [*positive("length_min_mm", "length_max_mm", "eggs_min", "eggs_max", "eggs_mean"), *amounts("n_females")],
    key=["length_min_mm"],
)
EGG_STAGES = Schema("egg_stages.csv", [Column("stage", "integer"), *amounts("n_females")], key=["stage"])

# Swept area

GROUNDS = Schema(
    "swept_area_by_focus.csv",
    [
        YEAR,
        FOCUS,
        Column("estimator", "text"),
        *positive("north_edge_deg_s", "south_edge_deg_s", "area_km2"),
        *amounts("cpua_t_km2", "std_error_t_km2"),
    ],
    key=["year", "focus", "estimator"],
    rules=[
        Rule(
            "estimator",
            "a row for every estimator in this year and focus",
            lambda table: table.groupby(["year", "focus"])["year"].transform("size") == table["estimator"].nunique(),
        )
    ],
)
STRUCTURE = Schema(
    "stock_by_focus_sex_age_1997.csv",
    [FOCUS, SEX, AGE, *amounts("abundance_millions", "biomass_t")],
    key=["focus", "sex", "age"],
    rules=[TWO_SEXES],
)

# The cohort model

NUMBERS = Schema(
    "asct_numbers.csv",
    [YEAR, AGE, *amounts("abundance_n")],
    key=["year", "age"],
    rules=[
        consecutive("year"),
        Rule(
            "age",
            "consecutive ages in the first year, and only the youngest age in later years",
            lambda table: (
                table["age"] - table["age"].iloc[0] == table.groupby("year").cumcount().where(_is_first(table), 0)
            ),
        ),
    ],
)
CATCHABILITY = Schema(
    "asct_catchability.csv",
    [Column("first_year", "integer"), Column("last_year", "integer"), *positive("q_per_std_h")],
    key=["first_year"],
    rules=[
        Rule("last_year", "first_year or later", lambda table: table["last_year"] >= table["first_year"]),
        Rule(
            "first_year",
            "the year after the previous period",
            lambda table: (table["first_year"] - table["last_year"].shift()).fillna(1) == 1,
        ),
    ],
)
OBJECTIVES = Schema(
    "asct_objective.csv",
    [
        Column("scenario", "text"),
        *amounts("lambda_landings", "lambda_biomass", "ssq_length_n2", "ssq_landings_t2", "ssq_biomass_t2"),
    ],
    key=["scenario"],
)
CATCH_AT_LENGTH = Schema(
    "catch_at_length.csv", [YEAR, Column("length_mm", "integer"), *amounts("catch_n")], key=["year", "length_mm"]
)


def _is_first(table: pd.DataFrame) -> pd.Series:
    return table["year"] == table["year"].iloc[0]
