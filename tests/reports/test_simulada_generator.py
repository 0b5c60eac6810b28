"""The generator against arithmetic and its own stated design, with none of the assessment's code."""

import ast
import runpy
import sys
from importlib import import_module

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from support import ROOT

SHIPPED = ROOT / "data" / "simulada"


@pytest.fixture(scope="module")
def generator():
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(ROOT)
        yield import_module("reports.simulada.generator")


@pytest.fixture(scope="module")
def tables(generator):
    return generator.simulate(seed=7)


def truth(tables, name):
    rows = tables["truth"][tables["truth"]["key"].str.startswith(f"{name}[")]
    return rows["value"].set_axis(rows["key"].str[-5:-1].astype(int))


def test_it_imports_nothing_of_the_assessment():
    nodes = [
        node
        for path in (ROOT / "reports/simulada/generator").glob("*.py")
        for node in ast.walk(ast.parse(path.read_bytes()))
    ]
    names = {alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names}
    names |= {node.module for node in nodes if isinstance(node, ast.ImportFrom) and node.level != 1}
    assert {name.partition(".")[0] for name in names} - sys.stdlib_module_names == {"numpy", "pandas", "scipy"}


def test_the_command_writes_the_shipped_folder(generator, tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "argv", ["generator", "--output", str(tmp_path)])
    runpy.run_module(generator.__name__, run_name="__main__")
    assert {path.name for path in tmp_path.iterdir()} == {path.name for path in SHIPPED.iterdir()}
    for path in SHIPPED.glob("*.csv"):
        pd.testing.assert_frame_equal(pd.read_csv(tmp_path / path.name), pd.read_csv(path))
    assert "**simulated**" in (tmp_path / "README.md").read_text(encoding="utf-8")
    assert pd.read_csv(SHIPPED / "SOURCES.csv")["origin"].str.startswith("SIMULATED").all()
    assert sum(path.stat().st_size for path in SHIPPED.iterdir()) < 2e6


def test_another_seed_gives_other_records(tables):
    assert not tables["landings"].equals(pd.read_csv(SHIPPED / "landings.csv"))
    assert len(tables["logbook"]) > 5000


def test_an_unfished_stock_follows_the_textbook_curves(generator):
    stock = generator.Stock(f=(0.0, 0.0), sigma_r=0.0)
    numbers = generator.population.live(stock, np.random.default_rng(0))[-1].numbers[:8]
    years = np.arange(8)
    assert numbers.sum(axis=1) == pytest.approx(120 * np.exp(-0.45 * years))
    assert numbers @ stock.lengths / numbers.sum(axis=1) == pytest.approx(45 - 30 * np.exp(-0.35 * years), abs=0.005)


def test_a_fully_selected_stock_meets_baranov_and_a_geometric_series(generator):
    stock = generator.Stock(fleet_l50=-100, maturity_l50=-100, weight_b=0, natural_mortality=0.8, spawning_time=0)
    # 1000 * (0.2 / 1) * (1 - exp(-1))
    assert stock.caught(1000 * stock.recruit, 0.2).sum() == pytest.approx(126.42, abs=0.01)
    # Spawners per recruit are 1 / (1 - exp(-Z)), and a target of 0.7 leaves Z = -ln(1 - (1 - exp(-M)) / 0.7).
    stock = generator.Stock(**{name: getattr(stock, name) for name in stock.__dataclass_fields__} | {"target": 0.7})
    assert stock.f_target == pytest.approx(-np.log(1 - (1 - np.exp(-0.8)) / 0.7) - 0.8, rel=1e-6)


@settings(max_examples=8)
@given(k=st.floats(0.05, 1.5), cv=st.floats(0.05, 0.6))
def test_growth_loses_no_fish_and_shrinks_none(generator, k, cv):
    growth = generator.Stock(k=k, increment_cv=cv).growth
    assert growth.sum(axis=1) == pytest.approx(1)
    assert growth.min() > -1e-12
    assert not np.tril(growth, -1).any()


def test_the_logbook_holds_the_stated_effects(tables):
    trips = tables["logbook"].assign(rate=lambda rows: rows["catch_t"] / rows["hours"])
    trips["rate"] /= trips["year"].map(truth(tables, "cpue.index"))
    by_class = trips.pivot_table("rate", "zone", "vessel_class")
    # About 1,000 trips a cell with a CV near 1, over three zones: a ratio has an error of about 3%.
    assert by_class.div(by_class["Mediana"], axis=0).mean()[["Menor", "Mayor"]].tolist() == pytest.approx(
        [0.6, 1.7], rel=0.1
    )
    assert trips["catch_t"].sum() / tables["landings"]["landings_t"].sum() == pytest.approx(0.25, rel=0.05)
    assert (trips["catch_t"] == 0).groupby(trips["year"]).any().all()


def test_the_hauls_sweep_the_true_biomass(tables):
    hauls = tables["survey_hauls"].merge(tables["zones"])
    swept_m2 = hauls["speed_kn"] * 1852 * hauls["duration_min"] / 60 * hauls["wing_spread_m"]
    tonnes = (1000 * hauls["catch_kg"] / swept_m2 * hauls["area_km2"]).groupby([hauls["year"], hauls["zone"]]).mean()
    # 480 hauls with a CV of 0.9 leave an error of 4.3%.
    assert (tonnes.groupby("year").sum() / truth(tables, "survey.biomass_t")).mean() == pytest.approx(1, abs=0.13)


def test_sampled_trips_are_trips_of_the_logbook(tables):
    assert len(tables["sampled_trips"].merge(tables["logbook"])) == 12 * 3 * 6
    assert set(tables["trip_lengths"].groupby("trip")["count"].sum()) == {80}
