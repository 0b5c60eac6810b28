import numpy as np
import pytest
from scipy.stats import linregress

from caleta.fitting.health import Problem
from caleta.fitting.least_squares import fit_least_squares

X = np.arange(-5.0, 7)
Y = 2 + 0.5 * X + np.sin(X)


def test_a_line_has_the_estimates_and_errors_of_ordinary_regression():
    fit = fit_least_squares(lambda p: p[0] + p[1] * X - Y, {"a": (-9, 9), "b": (-9, 9)}, [(1, 1)])
    line = linregress(X, Y)
    assert fit.estimates == pytest.approx({"a": line.intercept, "b": line.slope})
    assert fit.standard_errors == pytest.approx({"a": line.intercept_stderr, "b": line.stderr})
    assert fit.health.ok


def test_a_solution_on_a_bound_is_reported():
    fit = fit_least_squares(lambda p: p[0] + p[1] * X - Y, {"a": (-9, 9), "b": (1, 9)}, [(1, 2)])
    assert fit.health.problems == (Problem("bound", ("b",)),)


def test_parameters_that_cannot_be_told_apart_are_reported():
    fit = fit_least_squares(lambda p: p[0] * p[1] * X - Y, {"a": (0.01, 9), "b": (0.01, 9)}, [(1, 2)])
    assert {problem.kind for problem in fit.health.problems} & {"singular", "correlation"}
