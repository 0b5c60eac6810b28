"""The assessment repeated under other assumptions."""

from caleta.advice.length_projection import depletion
from caleta.assessment import Results, Run
from caleta.assessment.chains._length_model._chain import chain
from caleta.assessment.chains._length_model.advice import framework, next_catch, recommended, target_f, unfished
from caleta.assessment.chains._length_model.fit import optima
from caleta.assessment.chains._length_model.inputs import SURVEY
from caleta.errors import MethodError
from caleta.models.length_model import LengthFit


def advice_if_any(run: Run, fit: LengthFit) -> float | None:
    """The recommended catch, or None where the fit has no covariance or no target F."""
    try:
        return recommended(run, next_catch(fit, target_f(run, fit)))
    except MethodError:
        return None


def summary_results(run: Run, prefix: str, fit: LengthFit) -> Results:
    """The last year's state and the advice of any fit."""
    ratio = depletion(fit.population, unfished(run))[-1]
    return {
        f"{prefix}.objective": (fit.objective, ""),
        f"{prefix}.q_survey": (fit.population.parameters.get(f"q_{SURVEY}"), ""),
        f"{prefix}.total_biomass_t": (fit.population.total_biomass[-1], "t"),
        f"{prefix}.rpr": (ratio, ""),
        f"{prefix}.status_code": (framework(run).status(ratio), "code"),
        f"{prefix}.cba_t": (advice_if_any(run, fit), "t"),
        f"{prefix}.sound": (fit.health.ok, "flag"),
    }


def sensitivity_results(name: str, varied: Run) -> Results:
    """The main results of a run with other parameters, under ``sens.<name>``. Its fit may be an unsound one."""
    return summary_results(varied, f"sens.{name}", optima(varied)[0])


def _with_mortality(run: Run, name: str, sign: int) -> Results:
    factor = 1 + sign * run.parameter("mortality_sensitivity", above=0, below=1)
    mortality = factor * run.parameter("natural_mortality", above=0)
    results = sensitivity_results(name, run.vary(natural_mortality=mortality))
    return results | {f"sens.{name}.natural_mortality": (mortality, "1/year")}


@chain.results("sens.base")
def base_case(run: Run) -> Results:
    return sensitivity_results("base", run)


@chain.results("sens.m_low")
def lower_mortality(run: Run) -> Results:
    return _with_mortality(run, "m_low", -1)


@chain.results("sens.m_high")
def higher_mortality(run: Run) -> Results:
    return _with_mortality(run, "m_high", 1)
