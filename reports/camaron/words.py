"""Spanish names for what the data and the results call in English."""

from collections.abc import Iterable

from caleta import Run
from caleta.display import survey_plots, year_ranges
from caleta.display.exhibits.length_cohort_words import F_01, F_MAX, F_TWO_THIRDS

from . import cohort

SEXES = {"male": "Machos", "female": "Hembras", "both": "Ambos"}
POLICIES = {"f_two_thirds": F_TWO_THIRDS, "f01": F_01, "fmax": F_MAX}
PLOTTED_POLICIES = POLICIES | {"f01": "$F_{0{,}1}$"}


def named(names: dict[str, str], labels: Iterable[str]) -> list[str]:
    """A label with no Spanish name stays as it is."""
    return [names.get(label, label) for label in labels]


def year_spans(run: Run, years: Iterable[int]) -> list[str]:
    return year_ranges(years)


def estimator_name(run: Run) -> str:
    return survey_plots.estimator_name(run["swept.estimator"]).lower()


def parameter_names(run: Run) -> dict[str, str]:
    """The fit's parameters, for ``report.health``."""
    return {
        **{f"recruits[{year}]": f"reclutamiento de {year}" for year in cohort.years(run)},
        **{f"first_year[{age}]": f"abundancia inicial de edad {age}" for age in cohort.ages(run)},
        **{
            f"catchability[{period}]": f"capturabilidad del período {period}"
            for period in range(1, cohort.parameters(run).catchability.size + 1)
        },
        "l50": "talla de media selección",
        "slope": "pendiente de la selección",
        "sd_youngest": "dispersión de la talla en la primera edad",
        "sd_oldest": "dispersión de la talla en la última edad",
    }
