import pytest

from caleta import open_run
from support import ROOT, check_expected, expected, pdf_pages


@pytest.fixture(scope="module")
def run():
    return open_run("centolla", project=ROOT)


@pytest.fixture
def project(sandbox):
    return sandbox.add("centolla")


def test_every_published_target_is_met(project):
    outcome = project.run("verify", "centolla")
    assert outcome.status == 0
    assert "72 of 72 targets met" in outcome.output


def test_check_values_are_met(run):
    check_expected(expected("centolla", "checks"), run)


def test_the_replay_matches_annex_ii(run):
    for row in expected("centolla", "annex2_lca").itertuples():
        assert run[f"annex.dt_years[{row.length_lower_mm}]"] == pytest.approx(row.dt_years, abs=1e-5)
        assert run[f"annex.selectivity[{row.length_lower_mm}]"] == pytest.approx(row.selectivity, abs=1e-4)
        assert run[f"annex.n[{row.length_lower_mm}]"] == pytest.approx(row.n_start, rel=1e-3)
        assert run[f"annex.mean_n[{row.length_lower_mm}]"] == pytest.approx(row.mean_n, rel=1e-3)


def test_twice_the_landings_give_twice_the_catch_and_the_same_f(run):
    doubled = run.vary(landings_t=2 * 546.5)
    assert doubled["tb.cba_f01_t"] == pytest.approx(2 * run["tb.cba_f01_t"])
    assert doubled["lca.f_cr"] == pytest.approx(run["lca.f_cr"])


def test_another_k_changes_the_catch_and_the_status_in_the_summary(project):
    summary = pdf_pages(project.build("centolla", "--final") / "informe.pdf")[1]
    assert "se encuentra en plena explotación" in summary
    assert "(CBA) de 514 t anuales, un 6,0 % por debajo" in summary

    # 0.7 of the adopted K, for which checks.csv has 617.4 t and an under-exploited stock.
    project.edit("data/centolla/parameters.csv", "0.210663", "0.147464")
    pages = pdf_pages(project.build("centolla") / "informe.pdf")
    assert "se encuentra en subexplotación" in pages[1]
    assert "(CBA) de 617 t anuales, un 13,0 % por encima" in pages[1]
    assert "Párrafo por revisar" in " ".join(pages)


def test_a_run_without_f01_is_refused_with_its_cause_and_a_case_without_it_is_flagged(project):
    outcome = project.run("build", "centolla", "--to", "html", "--set", "natural_mortality=2")
    assert outcome.status == 2 and "there is no F0.1" in outcome.errors and "M/K is 9.49" in outcome.errors
    outcome = project.run("build", "centolla", "--to", "html", "--set", "k_low_factor=0.2")
    assert outcome.status == 0 and "la CBA depende de K menos que la biomasa" in outcome.errors


def test_fast_growth_turns_the_advice_to_growth_overfishing(project):
    pages = pdf_pages(project.build("centolla", "--to", "pdf", "--set", "k_per_year=0.9") / "informe.pdf")
    assert "se encuentra en sobrepesca por crecimiento" in pages[1]
    assert "elevar la talla mínima legal" in pages[1]


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        (
            "catch_at_length.csv",
            "91,93,326",
            "91,93,-326",
            "catch_at_length.csv, row 4, column catch_n: expected a number of at least 0",
        ),
        ("catch_at_length.csv", "catch_n", "n", "catch_at_length.csv, row 1: the column catch_n is missing"),
        (
            "parameters.csv",
            "147.8993",
            "138",
            "parameters.csv, row 4, column value (linf_mm): expected a number above 139",
        ),
        ("parameters.csv", "landings_t", "landing", "expected a row for the parameter landings_t"),
    ],
)
def test_bad_data_get_one_clear_message(project, file, old, new, message):
    project.edit(f"data/centolla/{file}", old, new)
    outcome = project.run("build", "centolla")
    assert (outcome.status, outcome.errors.count("\n")) == (2, 1)
    assert message in outcome.errors


def test_a_missing_file_is_named(project):
    (project.root / "data/centolla/catch_at_length.csv").unlink()
    assert "data/centolla/catch_at_length.csv: the file is missing" in project.run("results", "centolla").errors
