"""The swept-area chain, against arithmetic."""

import math

import pytest

from caleta import InputError, open_run

# One stratum of 100 km², and two hauls a year at 0.8 and 1.2 times the mean density: the CV is 0.2.
DENSITIES = {2001: 12, 2002: 10, 2003: 8, 2004: 6}
HAULS = "year,stratum,catch_kg,swept_area_km2\n" + "".join(
    f"{year},=1+1,{20 * density * share:g},0.02\n" for year, density in DENSITIES.items() for share in (0.8, 1.2)
)


@pytest.fixture
def survey(sandbox):
    sandbox.run("new", "survey", "--method", "swept-area")
    sandbox.write("data/survey/hauls.csv", HAULS)
    sandbox.write("data/survey/strata.csv", "stratum,area_km2\n=1+1,100\n")
    sandbox.write("data/survey/landings.csv", "year,landings_t\n2003,80\n2005,30\n")
    return lambda **settings: open_run("survey", project=sandbox.root, overrides=settings, cache=False)


def test_status_and_catch_follow_the_stated_rule(survey):
    run = survey(catchability=0.5)
    assert (run["stock.biomass_t"], run["stock.cv"], run["reference.biomass_t"]) == pytest.approx((1200, 0.2, 1800))
    assert (run["advice.status_code"], run["advice.year"], run["stock.change_pct"]) == pytest.approx((1, 2005, -25))
    assert run["cba.catch_t[50]"] == pytest.approx(0.1 * 2 / 3 * 1200)
    assert run["cba.recommended_t"] == pytest.approx(80 * math.exp(-0.5244005 * math.sqrt(math.log(1.04))))
    assert (run["landings.harvest_rate[2003]"], run["landings.last_t"]) == pytest.approx((0.05, 30))


@pytest.mark.parametrize(
    ("settings", "status", "rate"),
    [
        ({"reference_biomass_t": 1300}, 0, 0.1 * 6 / 13),
        ({"reference_biomass_t": 600}, 2, 0.1),
        ({"reference_biomass_t": 400}, 3, 0.1),
        ({"reference_last_year": 2003, "ratio_over_exploited": 0.55, "harvest_rate": 0.2}, 2, 0.12),
        ({"reference_first_year": 2003}, -1, 0.1),
    ],
)
def test_the_reference_and_the_limits_are_settings(survey, settings, status, rate):
    run = survey(**settings)
    assert (run["advice.status_code"], run["advice.harvest_rate"]) == pytest.approx((status, rate))


def test_a_survey_that_caught_nothing_advises_no_catch(survey, sandbox):
    sandbox.write("data/survey/hauls.csv", HAULS + "2005,=1+1,0,0.02\n" * 2)
    assert (survey()["advice.status_code"], survey()["cba.recommended_t"]) == (0, 0)
    assert "=1+1" in (sandbox.build("survey", "--to", "html") / "informe.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("2004,B,1,0.02", "hauls.csv, row 10, column stratum: expected a stratum of strata.csv"),
        ("2004,=1+1,1,", "row 10, column swept_area_km2: expected a number above 0, or else both"),
        ("2005,=1+1,1,0.02", r"expected at least 2 hauls in =1\+1 in 2005, found 1"),
    ],
)
def test_bad_hauls_are_named(survey, sandbox, row, message):
    sandbox.write("data/survey/hauls.csv", f"{HAULS}{row}\n")
    with pytest.raises(InputError, match=message):
        survey()["stock.biomass_t"]
