"""The templates on data unlike their samples, and on a new user's mistakes."""

import re

import pandas as pd
import pytest

from caleta import open_run
from caleta.assessment._record import record
from caleta.assessment.chains.length_model import model_options
from support import marked_up_text


def start(sandbox, method):
    assert sandbox.run("new", "pez", "--method", method, "--lang", "en").status == 0
    return sandbox.root / "data" / "pez"


def survey_text(sandbox, catches):
    (start(sandbox, "swept-area") / "landings.csv").unlink()
    sandbox.write("data/pez/strata.csv", "stratum,area_km2\nBay,10\n")
    rows = "".join(f"2020,Bay,{catch},0.1\n" for catch in catches)
    sandbox.write("data/pez/hauls.csv", "year,stratum,catch_kg,swept_area_km2\n" + rows)
    return marked_up_text(sandbox.build("pez", "--to", "html") / "informe.html")


def test_a_small_catch_is_not_rounded_to_nothing(sandbox):
    text = survey_text(sandbox, [25, 25])
    assert "at no more than 0.250 t" in text
    assert "largest share" not in text


def test_an_empty_survey_prints_no_dash_in_a_sentence(sandbox):
    text = survey_text(sandbox, [0, 0])
    assert "0 t, since no haul had a catch" in text
    assert not re.search(r"\b(of|is|and) –", text)


def test_stray_tables_and_a_percentage_are_pointed_out(sandbox):
    data = start(sandbox, "swept-area")
    (data / "landings.csv").rename(data / "desembarques.csv")
    (data / "~$hauls.xlsx").touch()
    errors = sandbox.run("results", "pez", "--set", "catchability=80").errors
    assert "No result uses desembarques.csv. " in errors
    assert "not a percentage" in errors
    assert "add --against results.json" in sandbox.run("verify", "pez").errors


def test_a_refusal_names_the_tables_that_are_still_samples(sandbox):
    start(sandbox, "swept-area")
    sandbox.write("data/pez/hauls.csv", "year,stratum,catch_kg,swept_area_km2\n2020,Bay,1,1\n")
    outcome = sandbox.run("results", "pez")
    assert outcome.status == 2
    assert "simulated sample: landings.csv, strata.csv." in outcome.errors


def test_jones_leaves_out_empty_classes_at_the_end(sandbox):
    path = start(sandbox, "length-cohort") / "catch_at_length.csv"
    table, biomasses = pd.read_csv(path), []
    for changed in (table[:-2], table.assign(catch_n=[*table["catch_n"][:-2], 0, 0])):
        changed.to_csv(path, index=False)
        run = open_run("pez", project=sandbox.root, overrides={"cohort_method": "jones"})
        biomasses.append(run["lca.mean_biomass_t"])
    assert biomasses[0] == pytest.approx(biomasses[1])


def test_the_length_model_doubts_millimetres_and_percentages(sandbox):
    path = start(sandbox, "length-model") / "acoustic_biomass.csv"
    pd.read_csv(path).assign(cv=15).to_csv(path, index=False)
    run = open_run("pez", project=sandbox.root, overrides={"linf": 520})
    assert "acoustic_biomass.csv: every cv is above 2" in record(run, ["model.n_years"])["warnings"][0]
    with run._evaluator.tracing() as trace:
        model_options(run)
    assert any("Give linf in cm" in warning for warning in trace.warnings)


def test_a_refusal_says_that_the_value_at_fault_is_the_samples(sandbox):
    start(sandbox, "length-cohort")
    sandbox.write("data/pez/catch_at_length.csv", "length_lower_mm,length_upper_mm,catch_n\n900,950,1\n")
    assert "simulated sample: linf_mm." in sandbox.run("results", "pez").errors


@pytest.mark.parametrize(
    ("method", "changes"),
    [("length-cohort", ["natural_mortality=3"]), ("vpa", ["natural_mortality=4", "bootstrap_replicates=20"])],
)
def test_with_no_reference_mortality_no_catch_is_recommended(sandbox, method, changes):
    start(sandbox, method)
    options = [word for change in changes for word in ("--set", change)]
    text = marked_up_text(sandbox.build("pez", "--to", "html", "--chapter", "resumen", *options) / "resumen.html")
    assert "no acceptable biological catch (ABC) can be recommended" in text
    assert not re.search(r"(\bof|\bis|=) –", text)


def test_the_key_figures_of_a_small_fishery_keep_their_decimals(sandbox):
    start(sandbox, "length-cohort")
    folder = sandbox.build("pez", "--to", "html", "--chapter", "resumen", "--set", "landings_t=0.0437")
    assert re.search(r"Annual landings ?0\.0437", marked_up_text(folder / "resumen.html"))
