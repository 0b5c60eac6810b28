"""The names of the length model's zones, series, parameters and rules, in the report's language."""

from caleta.assessment import Run
from caleta.assessment.chains._length_model.fit import base_fit
from caleta.display import Markdown, escape, tr
from caleta.display.exhibits import _status

STATUS_SPANISH, STATUS_ENGLISH = _status.by_language(_status.ZONES)


INDEX_UNITS = {"catch": "t", "survey": "t", "cpue": "t/trip"}
_SOURCES = {
    "catch": ("Captura", "Catch"),
    "survey": ("Crucero", "Survey"),
    "cpue": ("CPUE", "CPUE"),
    "fleet": ("Flota", "Fleet"),
    "fleet_lengths": ("Tallas de la flota", "Fleet lengths"),
    "survey_lengths": ("Tallas del crucero", "Survey lengths"),
    "recruit_prior": ("Desvíos del reclutamiento", "Recruitment deviations"),
    "initial_prior": ("Desvíos iniciales", "Initial deviations"),
    "q_prior": ("A priori de la capturabilidad", "Catchability prior"),
    "other_priors": ("Otras a priori", "Other priors"),
}
_QUANTITIES = {
    "total_biomass_t": ("Biomasa total", "Total biomass"),
    "mature_biomass_t": ("Biomasa madura", "Mature biomass"),
    "ssb_t": ("Biomasa desovante", "Spawning biomass"),
    "recruits_millions": ("Reclutamiento", "Recruitment"),
    "f": ("Mortalidad por pesca", "Fishing mortality"),
    "rpr": ("RPR", "RPR"),
    "catch_t": ("Captura", "Catch"),
    "rpr_over_target": ("RPR / objetivo", "RPR / target"),
}
_RULES = {
    "zero": ("Sin pesca", "No fishing"),
    "target": ("F objetivo", "Target F"),
    "status_quo": ("F del último año", "Last year's F"),
    "ramp": ("Rampa", "Ramp"),
}
_PARAMETERS = {
    "r_mean": ("Reclutamiento medio", "Mean recruitment"),
    "recruit_length": ("Talla media de los reclutas", "Mean length of recruits"),
    "recruit_sd": ("Desviación de la talla de los reclutas", "SD of the length of recruits"),
    "beta": ("CV del crecimiento, β", "CV of growth, β"),
    "linf": ("Talla asintótica", "Asymptotic length"),
    "k": ("Coeficiente de crecimiento", "Growth coefficient"),
    "natural_mortality": ("Mortalidad natural", "Natural mortality"),
    "steepness": ("Escarpamiento", "Steepness"),
    "initial_dev": ("Desvío de la cohorte inicial", "Deviation of initial cohort"),
    "recruit_dev": ("Desvío del reclutamiento", "Recruitment deviation"),
    "f": _QUANTITIES["f"],
}
_OF_A_SOURCE = {
    "l50": ("Talla de media selección", "Length at half selection"),
    "d": ("Amplitud de la selectividad", "Width of selectivity"),
    "peak": ("Talla de selección plena", "Length at full selection"),
    "rise": ("Ascenso de la selectividad", "Rise of selectivity"),
    "fall": ("Descenso de la selectividad", "Fall of selectivity"),
    "q": ("Capturabilidad", "Catchability"),
}


def status_name(code: int) -> str:
    return tr(STATUS_SPANISH, STATUS_ENGLISH)[code].capitalize()


def source_name(name: str) -> str:
    """A series, a gear or a term of the objective. The user's own names stay as they are."""
    return tr(*_SOURCES.get(name, (name, name)))


def quantity_name(name: str) -> str:
    return tr(*_QUANTITIES[name])


def rule_name(name: str) -> str:
    return tr(*_RULES[name])


def parameter_name(name: str) -> str:
    group, _, label = name.removesuffix("]").partition("[")
    if group in _PARAMETERS:
        return f"{tr(*_PARAMETERS[group])} {label}".strip()
    kind, _, source = group.partition("_")
    since = tr(f" desde {label}", f" from {label}") if label else ""
    shown = source_name(source).lower() if source in ("fleet", "survey") else source_name(source)
    return f"{tr(*_OF_A_SOURCE[kind])} ({shown}{since})"


def health_names(run: Run) -> dict[str, Markdown]:
    """The wording of whatever a problem of the fit may concern, for ``report.health``."""
    names = {name: parameter_name(name) for name in base_fit(run).estimates}
    names |= {name: source_name(name) for name in _SOURCES} | {"spawning_biomass": quantity_name("ssb_t")}
    names |= {f"catch[{year}]": f"{source_name('catch')} {year}" for year in base_fit(run).data.years}
    return {name: escape(text if text.isupper() else text[0].lower() + text[1:]) for name, text in names.items()}
