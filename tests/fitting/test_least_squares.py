import numpy as np
import pytest
from scipy.stats import linregress

from caleta.fitting.health import Problem
from caleta.fitting.least_squares import fit_least_squares, jacobian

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


@pytest.mark.parametrize("near_zero", [0, 1e-300, -1e-17, 1e-12, 1e-8])
@pytest.mark.parametrize("observed", [Y, 0.5 * X])
def test_a_parameter_near_zero_has_its_derivative(near_zero, observed):
    slopes = jacobian(lambda p: p[0] + p[1] * X - observed, [near_zero, 0.5])
    assert slopes == pytest.approx(np.column_stack([np.ones_like(X), X]), rel=1e-4)


def test_a_parameter_that_is_small_by_its_unit_keeps_a_small_step():
    assert jacobian(np.log, [1e-9]).item() == pytest.approx(1e9)


def test_a_fit_whose_estimate_is_zero_is_sound():
    line = linregress(X, Y)
    centred = Y - line.intercept
    fit = fit_least_squares(
        lambda p: p[0] + p[1] * X - centred, {"a": (-np.inf, np.inf), "b": (-9, 9)}, [(1e-15, line.slope)]
    )
    assert fit.health.ok
    assert fit.standard_errors["a"] == pytest.approx(line.intercept_stderr, rel=1e-4)
