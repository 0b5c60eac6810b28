import pandas as pd
import pytest

from caleta.display import _coastline, maps
from caleta.display._language import speaking
from caleta.display._svg import draw_svg
from caleta.errors import MethodError
from caleta.fishery import spatial

HAULS = pd.DataFrame(
    {
        "latitude": [-33.2, -33.3, -35.1],
        "longitude": [-72.2, -72.1, -72.9],
        "catch": [1, 3, 0],
        "year": [1996, 1996, 1997],
    }
)


@pytest.mark.parametrize(
    ("view", "on_land", "at_sea"),
    [
        ((-75, -72, -44, -41), (-73.9, -42.6), (-74.6, -42.6)),  # Chiloé
        ((-90, -60, -45, -20), (-70.65, -33.45), (-75, -33)),  # Santiago
        ((160, 300, -60, -10), (289.35, -33.45), (230, -40)),  # Santiago, across the 180th meridian
    ],
)
def test_known_places_are_on_land_or_at_sea(view, on_land, at_sea):
    assert list(_coastline.land(*view).contains_points([on_land, at_sea])) == [True, False]


def test_the_open_ocean_has_no_coast():
    assert len(_coastline.land(-121, -120, -41, -40)) == 0
    assert "40°S" in draw_svg(lambda: maps.positions_map(HAULS.assign(latitude=-40, longitude=-120)))


def test_a_cell_is_drawn_where_its_hauls_are():
    gridded = spatial.gridded_catch(HAULS, spatial.Grid(1, 1), "year")
    cells = maps.grid_map(gridded).axes[0].collections[0]
    assert list(cells.get_array()) == [4]
    assert cells.get_paths()[0].get_extents().extents.tolist() == [-73, -34, -72, -33]
    with pytest.raises(MethodError, match="must be positive and rise"):
        maps.grid_map(gridded, breaks=[5, 2])


def test_west_is_lettered_by_language():
    gridded = spatial.gridded_catch(HAULS, spatial.Grid(1, 1))
    assert "°O<" in draw_svg(lambda: maps.grid_map(gridded, breaks=[0.5, 2]))
    with speaking("en"):
        assert "°W<" in draw_svg(lambda: maps.bubble_map(HAULS, "catch", "Catch", by="year"))
        assert "First period" in draw_svg(lambda: maps.centres_map(spatial.centres_of_gravity(HAULS, "catch", "year")))
        assert "Latitude" in draw_svg(lambda: maps.latitude_plot(spatial.catch_by_latitude(HAULS, "year"), "Year"))
