import numpy as np
import pytest

from caleta.biology.growth import VonBertalanffy
from caleta.biology.total_mortality import regress_z_on_effort, van_sickle
from caleta.errors import MethodError

GROWTH = VonBertalanffy(46, 0.14)


@pytest.mark.parametrize("edges", [np.arange(24.0, 33), np.array([24, 25, 27, 28, 30, 31, 32.0])])
def test_van_sickle_recovers_the_z_of_a_steady_stock(edges):
    catch = -1e6 * np.diff((46 - edges) ** (0.7 / 0.14))
    assert van_sickle(edges[:-1], edges[1:], catch, GROWTH, (24, 32)).z == pytest.approx(0.7, rel=0.01)


def test_van_sickle_refuses_an_empty_range():
    with pytest.raises(MethodError, match="at least 3 classes"):
        van_sickle([1, 2], [2, 3], [5, 4], GROWTH, (10, 20))


def test_the_line_on_effort_covers_m_and_q():
    rng, effort = np.random.default_rng(1), np.linspace(10, 60, 8)
    lines = [regress_z_on_effort(effort, rng.normal(0.3 + 0.01 * effort, 0.05)) for _ in range(400)]
    assert 0.92 < np.mean([line.natural_mortality.lower < 0.3 < line.natural_mortality.upper for line in lines]) < 0.98
    assert 0.92 < np.mean([line.catchability.lower < 0.01 < line.catchability.upper for line in lines]) < 0.98
    with pytest.raises(MethodError, match="effort that varies"):
        regress_z_on_effort([1, 1, 1], [0.4, 0.5, 0.6])
