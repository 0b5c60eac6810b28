"""The report's input tables."""

from caleta import Column, Rule, Schema
from caleta.inputs.columns import consecutive, positive

NORTH, CENTRE_SOUTH = "chile_north", "chile_centre_south"
YEAR, AGE = Column("year", "integer"), Column("age", "integer", at_least=0)
ZONE, VESSEL, SURVEY = Column("zone", "text"), Column("vessel_type", "text"), Column("survey", "integer")
MONTH, START, END = (Column(name, "integer", at_least=1, at_most=12) for name in ("month", "start_month", "end_month"))
CATCH, FISH, LENGTH = Column("catch_thousands", at_least=0), Column("n_fish", at_least=0), Column("length_cm", above=0)
AREA, DAILY_RATE = Column("area_nmi2", above=0), Column("cpue_t_per_vessel_day", at_least=0)


def _keyed(name: str, key: list[Column], *values: Column, rules: tuple[Rule, ...] = ()) -> Schema:
    return Schema(f"{name}.csv", [*key, *values], key=[column.name for column in key], rules=rules)


COMPOSITION = _keyed(
    "catch_age_composition", [ZONE, YEAR, AGE], Column("catch_pct", at_least=0, at_most=100, blank=True)
)
ZONE_TOTALS = _keyed("catch_numbers_by_zone", [ZONE, YEAR], CATCH)
BY_METHOD = _keyed("catch_at_age_by_method", [Column("method", "text"), YEAR, AGE], CATCH)
WORKING_CELLS = _keyed("working_catch_cells", [YEAR, AGE], CATCH)
RAISING = _keyed("early_raising_factors", [YEAR], *positive("raising_factor"))
WEIGHTS = _keyed("weight_at_age", [YEAR, AGE], *positive("weight_g", blank=True))
BIOLOGY = _keyed(
    "biology_at_age",
    [AGE],
    Column("maturity", at_least=0, at_most=1),
    *positive("projection_weight_g"),
    rules=(consecutive("age"),),
)
EFFORT = _keyed("standard_effort", [Column("series", "text"), YEAR], *positive("effort_standard_trips", blank=True))
INDICES = _keyed(
    "abundance_indices",
    [Column("index", "text"), YEAR],
    Column("value", at_least=0, blank=True),
    Column("unit", "text"),
)
INDEX_SETTINGS = _keyed(
    "index_settings",
    [Column("index", "text")],
    Column("catch_zone", "text"),
    Column("min_age", "integer"),
    Column("max_age", "integer"),
    Column("weight", at_least=0),
    rules=(Rule("max_age", "an age of at least min_age", lambda table: table["max_age"] >= table["min_age"]),),
)

KEYS = _keyed("age_length_keys", [YEAR, LENGTH, AGE], FISH)
LENGTHS = _keyed("length_frequency", [YEAR, LENGTH], FISH)
GROWTH = Schema(
    "growth_and_mortality.csv",
    [Column("source", "text"), Column("t0_year"), *positive("linf_cm", "k_per_year", "m_per_year", "fit_statistic")],
)

PRODUCTION = _keyed(
    "landings_and_biomass",
    [YEAR],
    Column("landings_million_t", at_least=0),
    *positive("exploitable_biomass_million_t"),
    rules=(consecutive("year"),),
)
MONTHLY = _keyed("monthly_landings", [YEAR, MONTH], Column("landings_t", at_least=0))

SOVIET_ANNUAL = _keyed(
    "soviet_annual_effort",
    [Column("effort_type", "text"), ZONE, YEAR],
    *(Column(name, at_least=0, blank=True) for name in ("catch_thousand_t", "effort_thousand_hours")),
)
SOVIET_MONTHLY = _keyed(
    "soviet_monthly_effort", [ZONE, YEAR, MONTH, VESSEL], Column("effort_vessel_days", at_least=0), DAILY_RATE
)
SOVIET_BY_MONTH = _keyed("soviet_cpue_by_vessel_month", [ZONE, MONTH, VESSEL], DAILY_RATE)
SOVIET_BY_YEAR = _keyed("soviet_cpue_by_vessel_year", [ZONE, YEAR, VESSEL], DAILY_RATE)
LOADINGS = _keyed("pca_loadings", [ZONE, Column("variable", "text"), Column("component", "integer")], Column("loading"))
POWER = Schema(
    "fishing_power_coefficients.csv", [ZONE, Column("response", "text"), Column("term", "text"), Column("coefficient")]
)

INTENSITY = _keyed(
    "fishing_intensity",
    [ZONE, YEAR],
    Column("catch_thousand_t", at_least=0),
    *positive("school_height_m", "area_thousand_km2", "volume_thousand_km3", "filtered_volume_thousand_km3"),
)
SWEPT = _keyed("swept_area_surveys", [ZONE, YEAR, START], END, AREA, Column("biomass_q1_thousand_t", at_least=0))
ACOUSTIC = _keyed("acoustic_surveys", [SURVEY], YEAR, START, END, AREA, Column("biomass_million_t", at_least=0))
EGGS = _keyed(
    "egg_production_surveys",
    [SURVEY],
    YEAR,
    START,
    END,
    AREA,
    *positive("daily_eggs_per_m2", "spawning_biomass_low_million_t", "spawning_biomass_high_million_t"),
)
SCHOOLS = _keyed(
    "school_characteristics",
    [ZONE, YEAR, START],
    END,
    *positive("height_m", "diameter_m", "volume_m3", "depth_m", "schools_per_nmi2", blank=True),
    *positive("fish_density_kg_per_m3", blank=True),
)
