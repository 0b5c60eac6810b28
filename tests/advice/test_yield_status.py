import pytest

from caleta.advice.yield_status import YieldStatus, advised_legal_size, yield_status


@pytest.mark.parametrize(
    ("f", "f01", "fmax", "code"),
    [(0.2, 0.3, 0.6, 1), (0.3, 0.3, 0.6, 2), (0.6, 0.3, 0.6, 3), (9, 0.3, None, 2), (9, None, None, 1)],
)
def test_status_follows_the_rule_with_ties_and_missing_points(f, f01, fmax, code):
    assert yield_status(f, f01, fmax) == code


@pytest.mark.parametrize(
    ("legal", "code", "advised"), [(100, 2, 100), (110, 2, 110), (90, 2, 95), (100, 3, 105), (110, 3, 110)]
)
def test_the_legal_size_is_never_lowered(legal, code, advised):
    assert advised_legal_size(legal, 95, 105, YieldStatus(code)) == advised
