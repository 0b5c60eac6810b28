import pytest

from caleta.models.production import annual_production


def test_production_matches_hand_arithmetic():
    production = annual_production([[10, 20, 30], [12, 14, 22]], [5, 6], [50, 45], 0.2)
    # Recruits 10, and the two cohorts that stay gain 4 and 2; natural deaths are 0.2 x 50.
    assert (production.net, production.surplus, production.total) == ([16], [21], [31])
    assert production.per_biomass == pytest.approx([0.62])
    # The biomass falls from 60 to 48: net production, less the oldest age, with next year's recruits for this year's.
    assert production.net - production.outgoing + 12 - 10 == [48 - 60]
