"""The second optimum, the conventions behind the printed reference points, and the sensitivity runs."""

import numpy as np
import pandas as pd

from caleta import Results, Run, step
from caleta.assessment.chains.length_model import (
    advice_if_any,
    base_fit,
    optima,
    parameter_results,
    sensitivity_results,
    series_results,
    spr_results,
    status_results,
    summary_results,
)
from caleta.models.length_model import Control, LengthFit, fit_length_model

from .background import acoustic_rescaling
from .model import assessment


@step
def second_fit(run: Run) -> LengthFit:
    """The best fit on the near side of the ridge in beta, from which the published biomasses come."""
    fit = base_fit(run)
    cap = run.parameter("second_beta_cap", above=fit.controls["beta"].lower)
    capped = Control(start=run.parameter("second_beta_start", above=0, at_most=cap), upper=cap)
    return fit_length_model(fit.data, fit.options.controlling({"beta": capped}))


@assessment.results("alt")
def second_optimum(run: Run) -> Results:
    fit = second_fit(run)
    on_cap = np.isclose(fit.population.parameters["beta"], run.parameter("second_beta_cap"))
    return {
        **parameter_results("alt", fit),
        **series_results("alt", fit),
        **status_results(run, "alt", fit),
        "alt.cba.recommended_t": (advice_if_any(run, fit), "t"),
        "alt.distinct": (not on_cap and fit.objective > base_fit(run).objective + 1e-3, "flag"),
    }


@step
def beta_profile(run: Run) -> pd.Series:
    """The objective along beta, which shows the ridge between the optima."""
    fit = base_fit(run)
    found = [one.population.parameters["beta"] for one in (fit, second_fit(run))]
    objectives = {}
    for beta in np.geomspace(0.85 * min(found), 1.2 * max(found), 17):
        held = fit.options.controlling({"beta": Control(start=beta, fixed=True)})
        objectives[beta] = fit_length_model(fit.data, held, fit.estimates).objective
    return pd.Series(objectives)


@assessment.results("spr.table11")
def printed_reference_points(run: Run) -> Results:
    time = run.parameter("spawning_time_spr_table11", at_least=0, at_most=1)
    return spr_results(run, "spr.table11", second_fit(run), time)


@assessment.results("spr.annex")
def reference_points_of_the_annex(run: Run) -> Results:
    time = run.parameter("spawning_time_spr_annex", at_least=0, at_most=1)
    return spr_results(run, "spr.annex", base_fit(run), time)


@assessment.results("sens.second")
def at_the_second_optimum(run: Run) -> Results:
    return summary_results(run, "sens.second", second_fit(run))


@assessment.results("sens.wide_prior")
def wider_prior(run: Run) -> Results:
    sd = run.parameter("q_prior_sd", above=0) * run.parameter("q_prior_widening", above=1)
    return sensitivity_results("wide_prior", run.vary(q_prior_sd=sd)) | {"sens.wide_prior.q_prior_sd": (sd, "")}


@assessment.results("sens.no_prior")
def without_the_prior(run: Run) -> Results:
    return sensitivity_results("no_prior", run.vary(q_prior_sd=""))


@assessment.results("sens.target_strength")
def newer_target_strength(run: Run) -> Results:
    scale = run.parameter("survey_scale") * acoustic_rescaling(run)
    return sensitivity_results("target_strength", run.vary(survey_scale=scale))


@assessment.results("sens.no_large_fish")
def without_the_largest_fish(run: Run) -> Results:
    varied = run.vary(lengths_emptied_from=run.parameter("largest_fish_cm", above=0))
    found = optima(varied)
    return sensitivity_results("no_large_fish", varied) | {
        "sens.no_large_fish.n_optima": (len(found), "count"),
        "sens.no_large_fish.beta": (found[0].population.parameters["beta"], ""),
    }


@assessment.results("sens.integrated_growth")
def growth_integrated_over_classes(run: Run) -> Results:
    return sensitivity_results("integrated_growth", run.vary(growth_matrix="integrated"))
