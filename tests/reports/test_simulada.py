import shutil
from importlib import import_module

import pandas as pd
import pytest

from caleta import InputError, open_run
from support import ROOT, Sandbox, pdf_pages

CBA = "cba.recommended_t"


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    """One project for every test, so that they share its cache."""
    return Sandbox(tmp_path_factory.mktemp("simulada")).add("simulada")


@pytest.fixture(scope="module")
def run(project):
    return open_run("simulada", project=project.root)


@pytest.fixture
def altered(project, tmp_path):
    """A run on a copy of the data, in which some tables are changed by a function, or deleted by None."""

    def alter(**changes):
        folder = shutil.copytree(ROOT / "data" / "simulada", tmp_path / "data", dirs_exist_ok=True)
        for name, change in changes.items():
            path = folder / f"{name}.csv"
            path.unlink() if change is None else change(pd.read_csv(path)).to_csv(path, index=False)
        return open_run("simulada", project=project.root, data=folder)

    return alter


def test_the_estimates_meet_the_truth(project):
    outcome = project.run("verify", "simulada")
    assert outcome.status == 0, outcome.output
    assert "88 of 88 targets met" in outcome.output


def test_the_targets_are_the_truth_with_tolerances_from_the_errors(run):
    targets = pd.read_csv(ROOT / "reports/simulada/published.csv", index_col="key")
    truth = pd.read_csv(ROOT / "data/simulada/truth.csv", index_col="key")["value"]
    assert targets["published"].to_dict() == pytest.approx(truth.to_dict(), rel=1e-5)
    # The normal quantile of 1 - 0.01 / (2 x 88).
    assert run["truth.limit"] == pytest.approx(3.859, abs=0.001)
    cv = run._evaluator.code.module("truth").comparison(run)["cv"]
    assert targets["rel_tol"].to_dict() == pytest.approx((3.859 * cv).to_dict(), rel=0.01)


def test_a_wrong_mortality_misses_the_truth(run):
    assert run.vary(natural_mortality=0.3)["truth.n_beyond_limit"] > 0


def test_the_final_report_says_on_every_page_that_it_is_simulated(project, run):
    pages = pdf_pages(project.build("simulada", "--final", "--to", "pdf") / "informe.pdf")
    assert all("Datos simulados" in page for page in pages)
    assert f"{run[CBA]:,.0f} t".replace(",", ".") in pages[1]


@pytest.mark.parametrize("change", [None, lambda truth: truth.assign(value=3 * truth["value"])])
def test_no_estimate_depends_on_the_truth(run, altered, change):
    other = altered(truth=change)
    assert [other[key] for key in (CBA, "advice.rpr", "growth.k")] == [
        run[key] for key in (CBA, "advice.rpr", "growth.k")
    ]
    assert other["truth.n_covered"] < 20


def test_deleting_a_share_of_the_logbook_moves_the_catch(run, altered):
    other = altered(logbook=lambda trips: trips.sample(frac=0.7, random_state=1))
    assert other["logbook.n_trips"] == round(0.7 * run["logbook.n_trips"])
    assert 1 < abs(other[CBA] - run[CBA]) < run["cba.sd_t"]


def test_deleting_the_best_recent_trips_lowers_the_catch(run, altered):
    other = altered(logbook=lambda trips: trips.query("year < 2024 or catch_t / hours < 0.4"))
    assert other[CBA] < 0.9 * run[CBA]


@pytest.mark.parametrize("year", [2019, 2025])
def test_a_year_without_a_logbook_is_a_gap_in_the_index(run, altered, year):
    other = altered(logbook=lambda trips: trips[trips["year"] != year])
    assert (other["model.n_years"], other["model.n_observations[CPUE]"]) == (12, 11)
    assert abs(other[CBA] - run[CBA]) > 1
    assert any(
        f"no catch rate for {year}" in text for text in other._provided(other.assessment._provider(CBA)).trace.warnings
    )


def test_the_aged_fish_set_the_growth_of_the_model_unless_it_is_given(run, altered):
    assert (run["fit.linf"], run["fit.k"]) == pytest.approx((run["growth.linf_cm"], run["growth.k"]))
    assert run.vary(k=0.35)["fit.k"] == pytest.approx(0.35)
    # Ages a tenth older are the same curve, run more slowly.
    assert altered(specimens=lambda fish: fish.assign(age=1.1 * fish["age"]))["fit.k"] == pytest.approx(
        run["fit.k"] / 1.1, rel=1e-4
    )


def test_another_stock_is_recovered(project, tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(ROOT)
    generator = import_module("reports.simulada.generator")
    stock = generator.Stock(first_year=1990, f=(0.1, 0.2, 0.3, 0.45, 0.5, 0.4, 0.3, 0.2), linf=50, k=0.3, fleet_l50=29)
    generator.write(tmp_path, 2, stock)
    other = open_run("simulada", project=project.root, data=tmp_path)
    assert (other["model.advice_year"], other["fit.health"]) == (1998, 1)
    assert other["truth.n_compared"] > 50
    assert other["truth.n_beyond_limit"] == 0


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"logbook": lambda rows: rows.query("catch_t > 0")}, r"logbook.csv, column catch_t.*set cpue_family=gamma"),
        ({"logbook": lambda rows: rows.query("year == 2020")}, r"logbook.csv, column year.*2 years or more"),
        ({"logbook": lambda rows: rows.replace({"zone": {"Sur": "Austral"}})}, r"row \d+, column zone.*zones.csv"),
        ({"survey_hauls": lambda rows: rows.query("zone != 'Sur'")}, r"2 hauls or more in each zone, found 0 for Sur"),
        ({"sampled_trips": lambda rows: rows[1:]}, r"trip_lengths.csv, row 2, column trip.*sampled_trips.csv"),
        ({"specimens": lambda rows: rows.assign(age=None)}, r"specimens.csv, column age: expected a value"),
    ],
)
def test_bad_records_are_named(altered, changes, message):
    with pytest.raises(InputError, match=message):
        altered(**changes)[CBA]
