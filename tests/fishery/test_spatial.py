import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from caleta.errors import MethodError
from caleta.fishery import spatial

HAULS = pd.DataFrame(
    {"latitude": [-30.2, -30.9, -32.5], "longitude": -72.3, "catch": [1, 3, 8], "hours": 2, "quarter": [1, 1, 2]}
)


def places(latitude, longitude):
    return pd.DataFrame({"latitude": latitude, "longitude": longitude})


def test_cells_and_bands_by_arithmetic():
    cells = spatial.gridded_catch(HAULS, spatial.Grid(1, 1), effort="hours").cells
    assert dict(cells["cpue"]) == {(-32.5, -72.5): 4, (-30.5, -72.5): 1}
    assert list(spatial.Grid(1, 1).cell(HAULS)) == [1, 1, 0]
    assert spatial.Grid(0.1, 0.1).centres(places([0.3], [-0.3])).iloc[0].tolist() == pytest.approx([0.35, -0.25])
    assert spatial.Grid.of_miles(6, -60).width == pytest.approx(0.2)
    assert spatial.catch_by_latitude(HAULS, "quarter").T.to_dict("list") == {
        -32.5: [0, 8],
        -31.5: [0, 0],
        -30.5: [4, 0],
    }


@given(st.floats(0.01, 5), st.floats(-60, 60))
def test_a_grid_keeps_the_catch_and_moves_no_haul_far(size, shift):
    hauls, grid = HAULS.assign(longitude=shift), spatial.Grid(size, size)
    assert spatial.gridded_catch(hauls, grid, "quarter").cells["catch"].sum() == 12
    assert (grid.centres(hauls) - hauls).abs().max(axis=None) <= size / 2 + 1e-8


def test_centres_follow_a_stock_that_moves_north():
    random, count = np.random.default_rng(0), 40_000
    day = random.integers(0, 30, count)
    hauls = places(random.uniform(-34, -26, count), random.uniform(-73, -72, count))
    hauls["density"] = np.exp(-0.5 * ((hauls["latitude"] - np.where(day < 15, -30.5, -29.5)) / 0.5) ** 2)
    hauls["period"] = spatial.fortnight(pd.Series(pd.Timestamp("1997-04-01 08:00") + pd.to_timedelta(day, unit="D")))
    centres = spatial.centres_of_gravity(hauls, "density", "period")
    assert list(centres["latitude"]) == pytest.approx([-30.5, -29.5], abs=0.02)
    assert list(centres["spread"]) == pytest.approx(2 * [111.12 * np.sqrt(0.25 + 0.75 / 12)], rel=0.03)
    step = spatial.displacement(centres).steps.loc["1997-04-16"]
    assert step["speed"] == pytest.approx(7.413, rel=0.03)  # FIP 97-24: one degree in a fortnight
    assert np.cos(np.radians(step["bearing"])) > 0.999


def test_longitude_shrinks_and_wraps():
    assert spatial.distance(-60, 179.5, -60, -179.5) == pytest.approx(30 * 1.852)
    moved = spatial.displacement(places([0, 0, 0], [3, 2, 0]), days=2)
    assert (moved.largest_step, moved.span, *moved.steps["bearing"]) == pytest.approx((222.24, 333.36, 270, 270))


def test_a_group_without_weight_has_no_centre():
    assert list(spatial.centres_of_gravity(HAULS.assign(catch=[0, 0, 1]), "catch", "quarter").index) == [2]


def test_grounds():
    corner = places([0, 0, 1, 1, 2, 2], [0, 2, 2, 1, 1, 0])
    assert list(spatial.within(places([0.5, 1.5, 1.5, 3], [1.5, 0.5, 1.5, 0]), corner)) == [True, True, False, False]
    # An eighth of a sphere whose quarter circle is 5,400 miles.
    assert spatial.enclosed_area(places([0, 0, 90, 90], [0, 90, 90, 0])) == pytest.approx(2 * 10000.8**2 / np.pi)


@pytest.mark.parametrize(
    ("change", "message"),
    [({"latitude": -3012}, "from -90 to 90"), ({"latitude": "30S"}, "decimal"), ({"longitude": [179, -179, 0]}, "180")],
)
def test_bad_positions(change, message):
    with pytest.raises(MethodError, match=message):
        spatial.centres_of_gravity(HAULS.assign(**change), "catch", "quarter")
