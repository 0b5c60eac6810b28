import numpy as np
import pandas as pd
import pytest

from caleta import open_run
from support import ROOT, expected, pdf_pages

PRINTED = expected("loco", "stock_by_region").set_index("region")


@pytest.fixture(scope="module")
def run():
    return open_run("loco", project=ROOT)


@pytest.fixture
def project(sandbox):
    return sandbox.add("loco")


def module(run, name):
    return run._evaluator.code.module(name)


def change(project, file, edit):
    path = project.root / "data" / "loco" / file
    edit(pd.read_csv(path)).to_csv(path, index=False)


def remove(project, regions, pattern="*.csv"):
    for path in (project.root / "data" / "loco").glob(pattern):
        change(project, path.name, lambda table: table[~table["region"].isin(regions)] if "region" in table else table)


def test_every_published_target_is_met(project):
    outcome = project.run("verify", "loco")
    assert outcome.status == 0
    assert "112 of 112 targets met" in outcome.output


def test_landings_and_prices_match_tables_8_to_17(run):
    for row in expected("loco", "landings_by_region").itertuples():
        region = row.region.lower()
        assert run[f"landings.total_n[{region}]"] == run[f"ports.landings_n[{region}]"] == row.landings_n
        # The ports of XII add to one trip fewer than its printed total.
        assert run[f"ports.trips[{region}]"] == row.trips - (region == "xii")
        assert run[f"price.min_clp[{region}]"] == row.price_min_clp
        assert run[f"price.max_clp[{region}]"] == row.price_max_clp
        # The trips that had a price are not printed.
        assert run[f"price.mean_clp[{region}]"] == pytest.approx(
            row.price_mean_clp, rel=0.055 if region == "xi" else 0.03
        )


def test_catch_rates_match_tables_22_and_23(run):
    for row in expected("loco", "cpue_by_region").itertuples():
        assert run[f"cpue.n_per_h[{row.region.lower()}]"] == pytest.approx(row.cpue_n_per_h, abs=0.01)
        assert run[f"effort.diving_h[{row.region.lower()}]"] == pytest.approx(row.effort_diving_h, abs=0.011)
    ports = module(run, "monitoring").port_effort(run).set_index("port", append=True)["cpue"]
    ports = ports.rename(index=lambda name: name.translate(str.maketrans("áéíóú", "aeiou")))
    printed = expected("loco", "cpue_by_port").set_index(["region", "port"])["cpue_n_per_h"]
    assert ports.to_dict() == pytest.approx(printed.to_dict(), abs=0.01)


def test_sample_sizes_match_table_24(run):
    for row in expected("loco", "sample_size_design").itertuples():
        size = 66923 if row.sample_n == 69623 else row.sample_n  # Two digits are transposed in print.
        assert run[f"sampling.required_n[{row.cv},{row.proportion}]"] == pytest.approx(size, abs=1)


def test_run_a_matches_the_tables_by_class(run):
    for region, printed in expected("loco", "act_at_length").groupby("region"):
        classes = module(run, "stock").run_a(run, region).classes
        printed = printed.set_index("length_lower_mm")
        assert list(classes.index) == list(printed.index)
        assert classes["f"].to_numpy() == pytest.approx(printed["f_per_yr"], abs=0.002)
        assert classes["z"].to_numpy() == pytest.approx(printed["z_per_yr"], abs=0.002)
        held = printed["mean_n"] > 0.001 * printed["mean_n"].sum()
        assert classes["mean_n"][held].to_numpy() == pytest.approx(printed["mean_n"][held], rel=0.02)
        # The rounding of the printed parameters builds up along N, so compare each class's own survival.
        survival, counted = (printed["n_entering"].shift(-1) / printed["n_entering"]), printed["n_entering"] > 1000
        ours = classes["entering"].shift(-1) / classes["entering"]
        assert (ours - survival)[counted].abs().max() < 0.002
        # The input is rounded to whole animals, and the printed catch is truncated.
        assert classes["observed"][held].to_numpy() == pytest.approx(printed["catch_n"][held], rel=0.001, abs=1.5)


def test_regional_stocks_match_tables_56_and_57(run):
    for region, row in PRINTED.iterrows():
        # Selectivity is refitted where its table is lost, and the printed legal stock of X omits two classes.
        tolerance = 0.025 if region in ("III", "V", "VI") else 0.003
        for name in ["abundance_n", "biomass_t"] + ["legal_abundance_n", "legal_biomass_t"] * (region != "X"):
            assert run[f"act.{name}[{region.lower()}]"] == pytest.approx(row[name], rel=tolerance, abs=0.6), region


@pytest.mark.parametrize("form", ["exact", "approx"])
def test_every_cell_of_the_two_season_example_is_met(run, form):
    printed = expected("loco", "two_season_example").query("form == @form")
    seasons = module(run, "seasons").example_seasons(run, form)
    assert seasons.abundance == pytest.approx(printed[["n_season1", "n_season2"]].to_numpy().T, abs=1)
    assert seasons.catch == pytest.approx(printed[["catch_season1_n", "catch_season2_n"]].to_numpy().T, abs=1)


def test_the_tac_follows_the_target_that_the_user_sets(run):
    assert run["tac.target_n"] == run["tac.at_f_equal_m_n"] == pytest.approx(2.84e6, rel=0.002)
    printed = expected("loco", "act_at_length").query("region == 'X' and length_lower_mm > 100")
    from_print = np.sum(printed["mean_n"] * (1 - np.exp(-0.3 * printed["f_per_yr"] / 0.993)))
    assert run.vary(target_f_per_yr=0.3)["tac.target_n[x]"] == pytest.approx(from_print, rel=0.002)
    assert run.vary(target_f_over_m=3)["tac.target_n[x]"] == pytest.approx(from_print, rel=0.002)


def test_the_profile_over_k_is_what_a_refit_gives(run, project):
    change(project, "act_parameters.csv", lambda table: table.assign(k_per_yr=2 * table["k_per_yr"]))
    doubled = open_run("loco", project=project.root)
    assert doubled["refit.abundance_n"] == pytest.approx(run["profile.k.abundance_n[2]"], rel=1e-4)


def test_a_new_catch_moves_the_refit_and_flags_the_published_parameters(run, project):
    project.edit("data/loco/quota_and_divers.csv", "9190708", str(2 * 9190708))
    doubled = open_run("loco", project=project.root)
    assert doubled["refit.abundance_n[x]"] == pytest.approx(2 * run["refit.abundance_n[x]"], rel=1e-4)
    assert ("misfit", ("X",)) in doubled._result("act.health").problems


@pytest.mark.parametrize("files", ["*.csv", "catch_at_length.csv", "act_parameters.csv"])
def test_removing_a_region_changes_the_national_totals(project, files):
    remove(project, ["X"], files)
    run = open_run("loco", project=project.root)
    winter, summer = PRINTED["abundance_n"].drop("X").sum(), 51592044 - 18911859
    assert run["act.abundance_n"] == pytest.approx(winter, rel=0.002)
    assert run["status.abundance_change_pct"] == pytest.approx(100 * (winter / summer - 1), abs=0.2)
    assert run["tac.quota_n"] == 16907900 - 9384000
    assert run["landings.total_n"] == 12818729 - 7411096 * (files == "*.csv")
    assert (run["act.regions"], run["act.regions_left_out"]) == (9, files != "*.csv")


def test_sections_follow_the_regions_in_the_data(project):
    def with_a_copy_of_vi(table):
        return pd.concat([table, table[table["region"] == "VI"].assign(region="Los *Ríos*")])

    remove(project, ["III", "IV", "V", "VII", "VIII", "X", "XI"])
    remove(project, ["XII"], "catch_at_length.csv")
    change(project, "catch_at_length.csv", with_a_copy_of_vi)
    with (project.root / "data/loco/act_parameters.csv").open("a", encoding="utf-8") as file:
        file.write("Los *Ríos*,,,0.101,157.8,0.104,,,,1\n")

    outcome = project.run("build", "loco", "--engine", "embedded", "--to", "pdf")
    assert outcome.status == 0, outcome.errors
    assert "Region XII has no data in catch_at_length.csv, so it is not assessed" in outcome.errors
    pages = pdf_pages(project.root / "_output/loco/informe.pdf")
    text = " ".join(pages)
    for number, region in enumerate(["II", "VI", "Los *Ríos*"], 1):
        assert f"5.{number} Región {region} " in text
        assert f"Región {region}: evaluación por clase de talla" in text
    assert "Región X: evaluación" not in text
    assert "Región XII: evaluación" not in text
    assert "La Región XII no se evalúa, porque los datos no traen su captura por talla" in pages[1]
    assert "las 3 regiones evaluadas" in pages[1]
    # With no published parameters, run A of the new region is the refit of the one that it copies.
    results = project.results("loco")
    assert results["act.abundance_n[los *ríos*]"] == pytest.approx(results["refit.abundance_n[vi]"], rel=1e-3)


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        ("catch_at_length.csv", "II,83,86,15", "II,83,86,-15", "catch_at_length.csv, row 3, column catch_n: expected"),
        ("catch_at_length.csv", "II,83,86,15", "II,83,85,15", "row 3, column length_upper_mm: expected the lower"),
        ("act_parameters.csv", "177.9", "140", "region II, column linf_mm: expected a number above 149"),
        ("act_parameters.csv", "0.826,3", "0.826,2", "row 7, column smoothing_classes: expected an odd number"),
        ("act_parameters.csv", "8.613,0.293", "8.613,", "row 2, column sel_a: expected sel_a, sel_b and sel_c all"),
        ("quota_and_divers.csv", "XII,winter", "XII,invierno", "column season: expected summer or winter"),
    ],
)
def test_bad_data_get_one_clear_message(project, file, old, new, message):
    project.edit(f"data/loco/{file}", old, new)
    outcome = project.run("results", "loco")
    assert (outcome.status, outcome.errors.count("\n")) == (2, 1)
    assert message in outcome.errors
