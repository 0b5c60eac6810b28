import pandas as pd

from caleta.display import survey_plots
from caleta.display._svg import draw_svg
from caleta.fishery.gear import compare_distances
from caleta.fishery.trawl_survey import resample_surveys, stratified_biomass

HAULS = pd.DataFrame({"stratum": list("aaabbb"), "catch": [0, 1, 5, 3, 4, 8], "swept_area": 1})


def test_biomass_is_drawn_by_year_and_stratum():
    survey = stratified_biomass(HAULS, {"a": 10, "b": 100})
    assert survey_plots.biomass_plot({2020: survey}).axes[0].lines[0].get_xydata().tolist() == [[2020, 520]]
    assert [bar.get_width() for bar in survey_plots.strata_plot(survey).axes[1].patches] == [20, 500]


def test_figures_speak_spanish():
    surveys, distances = resample_surveys(HAULS["catch"], 1, range(6)), compare_distances([1, 2, 2], [1, 3, 4])
    assert "Razón" in draw_svg(lambda: survey_plots.resampling_plot(surveys))
    assert "Velocidad × duración (km)" in draw_svg(lambda: survey_plots.distance_plot(distances))
