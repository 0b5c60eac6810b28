import math

import pytest

from caleta import open_run
from support import ROOT, check_expected, expected, pdf_pages


@pytest.fixture(scope="module")
def run():
    return open_run("sardina", project=ROOT)


@pytest.fixture
def project(sandbox):
    return sandbox.add("sardina")


def test_every_published_target_is_met(project):
    outcome = project.run("verify", "sardina")
    assert outcome.status == 0
    assert "105 of 105 targets met" in outcome.output


def test_check_values_are_met(run):
    check_expected(expected("sardina", "checks"), run)


def test_the_best_optimum_is_table_8(run):
    for row in expected("sardina", "parameters_table8").itertuples():
        label = "" if math.isnan(row.index) else f"[{row.index:.0f}]"
        value = run[f"fit.{row.parameter.removeprefix('log_')}{label}"]
        assert (math.log(value) if row.parameter.startswith("log_") else value) == pytest.approx(row.value, abs=1e-5)


def test_the_second_optimum_is_table_9(run):
    assert run["optima.objective[2]"] == pytest.approx(run["alt.objective"])
    for name, printed in expected("sardina", "population_table9").set_index("year").items():
        rounding = 0.01 if name in ("rpr", "f") else 1
        assert [run[f"alt.{name}[{year}]"] for year in printed.index] == pytest.approx(list(printed), abs=rounding)


def test_a_wider_prior_turns_the_status_and_the_wording(project):
    # The summary alone, which spares drawing every figure.
    front, _, _ = (
        (project.root / "reports/sardina/informe.qmd").read_text(encoding="utf-8").partition("::: {#contents}")
    )
    project.write("reports/sardina/informe.qmd", front)
    output = project.build("sardina", "--to", "pdf", "--set", "q_prior_sd=0.2")
    text = " ".join(pdf_pages(output / "informe.pdf"))
    assert "se encuentra en sobreexplotación, con sobrepesca" in text
    assert "8.319 t" in text
    assert "regla de rampa" in text
    assert "plena explotación" not in text
