"""The words of the VPA chain, for ``report.pick`` and ``report.health``."""

from caleta.assessment import Run
from caleta.assessment.chains._vpa.population import stock
from caleta.display import tr
from caleta.display.exhibits import _status

__all__ = ["STATUS_ENGLISH", "STATUS_SPANISH", "SYMBOLS", "health_names"]

STATUS_SPANISH, STATUS_ENGLISH = _status.by_language({0: _status.UNDER, 1: _status.FULL, 2: _status.OVER})


SYMBOLS = {
    "f_status_quo": r"$F_{\mathrm{sq}}$",
    "f01": "$F_{0.1}$",
    "f40": "$F_{40}$",
    "f20": "$F_{20}$",
    "f_max": r"$F_{\mathrm{max}}$",
    "f_low": r"$F_{\mathrm{low}}$",
    "f_med": r"$F_{\mathrm{med}}$",
    "f_high": r"$F_{\mathrm{high}}$",
}


def health_names(run: Run) -> dict[str, str]:
    """The tunings' parameters, for ``report.health``."""
    ages = stock(run).catch.columns
    survivors = {
        f"N[{age + 1}]": tr(f"sobrevivientes de edad {age + 1}", f"survivors at age {age + 1}") for age in ages
    }
    return survivors | {f"F[{age}]": tr(f"$F$ de la edad {age}", f"$F$ at age {age}") for age in ages}
