"""The data files, and which regions can be assessed from them."""

import re
from collections.abc import Iterable

import pandas as pd

from caleta import Column, InputError, Rule, Run, Schema, step
from caleta.inputs.columns import amounts, not_above, positive

SEASONS = ("summer", "winter")
_ROMAN = {"I": 1, "V": 5, "X": 10}
_SELECTIVITY = ["sel_a", "sel_b", "sel_c"]
_ACCENTED_PORTS = {
    "Bahia Mansa": "Bahía Mansa",
    "Horcon": "Horcón",
    "Huentelauquen": "Huentelauquén",
    "Maullin": "Maullín",
    "Pan de Azucar": "Pan de Azúcar",
    "Puerto Eden": "Puerto Edén",
    "Quellon": "Quellón",
    "Rio Limari": "Río Limarí",
}
"""The transcribed tables spell these without their accents."""


def _regional(file: str, columns: list[Column], *key: str, rules: Iterable[Rule] = ()) -> Schema:
    """A table by region. Results name a region in lower case, so two spellings would overwrite each other."""
    one_spelling = Rule(
        "region",
        "the same capitals in every row of a region",
        lambda table: table["region"] == table.groupby(table["region"].str.lower())["region"].transform("first"),
    )
    return Schema(file, [Column("region", "text"), *columns], key=["region", *key], rules=[one_spelling, *rules])


def _seasonal(file: str, columns: list[Column]) -> Schema:
    known = Rule("season", "summer or winter", lambda table: table["season"].isin(SEASONS))
    return _regional(file, [Column("season", "text"), *columns], "season", rules=[known])


def _summary(file: str, unit: str) -> Schema:
    least, most, mean = f"min_{unit}", f"max_{unit}", f"mean_{unit}"
    columns = [Column("sample_n", "integer", at_least=2), *positive(least, most, mean), *amounts(f"sd_{unit}")]
    return _regional(file, columns, rules=[not_above(least, most)])


def _meets_next_class(table: pd.DataFrame) -> pd.Series:
    following = table.groupby("region")["length_lower_mm"].shift(-1)
    return following.isna() | ((table["length_upper_mm"] - following).abs() < 1e-9)


_PORT = Column("port", "text")
DAILY = _regional("landings_daily.csv", [Column("date", "date"), *amounts("landings_n")], "date")
PORTS = _regional(
    "landings_by_port.csv",
    [
        _PORT,
        *amounts("trips", "landings_n"),
        *amounts("price_min_clp", "price_max_clp", "price_mean_clp", blank=True),
    ],
    "port",
    rules=[not_above("price_min_clp", "price_max_clp")],
)
EFFORT = _regional(
    "effort_by_port.csv", [_PORT, *amounts("landings_with_effort_n"), *positive("effort_diving_h")], "port"
)
SAMPLES = _regional(
    "samples_by_port.csv", [_PORT, *amounts("length_sample_n", "length_weight_sample_n", blank=True)], "port"
)
SEASON_SAMPLES = _seasonal("sample_sizes_by_season.csv", amounts("length_sample_n", "length_weight_sample_n"))
TRIPS = _regional(
    "sampled_trips.csv",
    amounts("trips_surveyed", "trips_sampled"),
    rules=[not_above("trips_sampled", "trips_surveyed")],
)
COVERAGE = _regional(
    "sampling_coverage.csv",
    amounts("official_sites", "sampled_sites", "samplers", "coordinators"),
    rules=[not_above("sampled_sites", "official_sites")],
)
LENGTHS = _summary("length_summary.csv", "mm")
WEIGHTS = _summary("weight_summary.csv", "g")
GROUNDS = _regional(
    "fishing_grounds.csv",
    [Column("ground_status", "text"), *amounts("grounds", "catch_n")],
    "ground_status",
    rules=[Rule("ground_status", "new or repeated", lambda table: table["ground_status"].isin(["new", "repeated"]))],
)
SEASON_GROUNDS = _seasonal("grounds_by_season.csv", amounts("grounds"))
DEGREES = Schema(
    "grounds_by_degree.csv",
    [
        Column("lat_south_lo_deg", "integer", at_least=0, below=90),
        Column("lon_west_lo_deg", blank=True),
        *amounts("grounds"),
    ],
)
CATCH = _regional(
    "catch_at_length.csv",
    [
        *amounts("length_lower_mm", "length_upper_mm", "catch_n", "catch_kg"),
        *amounts("catch_kg_cv", blank=True),
    ],
    "length_lower_mm",
    rules=[
        Rule(
            "length_upper_mm",
            "a number above length_lower_mm",
            lambda table: table["length_upper_mm"] > table["length_lower_mm"],
        ),
        Rule("length_upper_mm", "the lower bound of the region's next class (is a class missing?)", _meets_next_class),
    ],
)
PARAMETERS = _regional(
    "act_parameters.csv",
    [
        *positive("m_per_yr", "linf_mm", "k_per_yr"),
        *positive("recruits_n", "f_full_per_yr", *_SELECTIVITY, blank=True),
        Column("smoothing_classes", "integer", at_least=1),
    ],
    rules=[
        Rule("smoothing_classes", "an odd number", lambda table: table["smoothing_classes"] % 2 == 1),
        Rule(
            "sel_a",
            "sel_a, sel_b and sel_c all given or all empty",
            lambda table: table[_SELECTIVITY].isna().nunique(axis="columns") == 1,
        ),
    ],
)
SEASON_PARAMETERS = _seasonal(
    "act_parameters_by_season.csv",
    positive("max_length_mm", "linf_mm", "k_per_yr", "m_per_yr", "f_full_per_yr", "recruits_thousands"),
)
SUMMER = _regional("summer_assessment.csv", positive("abundance_n", "legal_abundance_n", "mean_weight_g"))
QUOTA = _seasonal(
    "quota_and_divers.csv",
    [
        *amounts("registered_divers", "certificates_collected", "authorised_catch_n", "official_catch_n"),
        *amounts("quota_per_diver_n", blank=True),
    ],
)


def in_order(names: Iterable[str]) -> list[str]:
    """Regions by their Roman numeral, and then any others by name."""

    def position(name: str) -> tuple[float, str]:
        if not re.fullmatch("[IVX]+", name):
            return float("inf"), name
        values = [_ROMAN[letter] for letter in name]
        return sum(-one if one < after else one for one, after in zip(values, [*values[1:], 0], strict=True)), name

    return sorted(set(names), key=position)


def by_region(run: Run, schema: Schema, **having: str) -> pd.DataFrame:
    """A table indexed by region, in their order, keeping the rows whose columns have the given values."""
    table = run.table(schema).replace({"port": _ACCENTED_PORTS}).set_index("region")
    for column, value in having.items():
        table = table[table[column] == value]
    return table.loc[in_order(table.index)]


def regional_sums(run: Run, schema: Schema, **having: str) -> pd.DataFrame:
    return by_region(run, schema, **having).groupby("region", sort=False).sum(numeric_only=True)


def keyed(values: pd.Series | dict[str, object]) -> pd.Series:
    """Values by region, labelled as in the keys of results."""
    return pd.Series(values).rename(index=str.lower)


@step
def compositions(run: Run) -> dict[str, pd.DataFrame]:
    """The catch at length of each region that has some, indexed by the lower limit of the class."""
    tables = by_region(run, CATCH).groupby("region", sort=False)
    return {name: table.set_index("length_lower_mm") for name, table in tables if table["catch_n"].any()}


@step
def published_parameters(run: Run) -> pd.DataFrame:
    return by_region(run, PARAMETERS)


@step
def official_catch(run: Run) -> pd.Series:
    return by_region(run, QUOTA, season="winter")["official_catch_n"]


@step
def left_out(run: Run) -> dict[str, tuple[str, ...]]:
    """Regions that fished or have part of what the model needs, each with the files that lack it."""
    official = official_catch(run)
    present = {CATCH.file: set(compositions(run)), PARAMETERS.file: set(published_parameters(run).index)}
    missing = {
        name: files
        for name in in_order(set(official.index[official > 0]).union(*present.values()))
        if (files := tuple(file for file, names in present.items() if name not in names))
    }
    for name, files in missing.items():
        run.warn(
            f"Region {name} has no data in {' or '.join(files)}, so it is not assessed. It is left out of the "
            "stock totals, the comparison with summer and the TAC, and stays in the monitoring tables that hold it."
        )
    return missing


@step
def regions(run: Run) -> list[str]:
    """The regions that are assessed."""
    excluded = left_out(run)
    names = [name for name in compositions(run) if name not in excluded]
    if not names:
        raise InputError(f"{CATCH.file} and {PARAMETERS.file}, column region: expected a region with data in both.")
    return names


def comparable(run: Run, schema: Schema, **having: str) -> pd.DataFrame:
    """A table without the regions left out, whose absence would otherwise pass for a change in the stock."""
    return by_region(run, schema, **having).drop(index=list(left_out(run)), errors="ignore")


@step
def listed_in(run: Run) -> dict[str, set[str]]:
    """The regions of each table that a regional section quotes, and can do without."""
    schemas = {"ports": PORTS, "effort": EFFORT, "grounds": GROUNDS, "summer": SUMMER, "weights": WEIGHTS}
    return {name: set(run.table(schema)["region"]) for name, schema in schemas.items()} | {
        "quota": set(official_catch(run).index)
    }
