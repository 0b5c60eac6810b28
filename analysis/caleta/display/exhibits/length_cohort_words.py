"""The words of the length-cohort chain, for ``report.pick`` and ``report.health``."""

from caleta.display import tr
from caleta.display.exhibits import _status

__all__ = ["FULL_F", "F_01", "F_MAX", "F_TWO_THIRDS", "STATUS_ENGLISH", "STATUS_SPANISH", "health_names"]

STATUS_SPANISH, STATUS_ENGLISH = _status.by_language({1: _status.UNDER, 2: _status.FULL, 3: _status.GROWTH_OVERFISHING})


FULL_F, F_01, F_MAX, F_TWO_THIRDS = "$F_{cr}$", "$F_{0.1}$", r"$F_{\mathrm{max}}$", "$F_{2/3}$"


def health_names() -> dict[str, str]:
    """The fit's parameters and series, for ``report.health``."""
    slope, landings = tr(("pendiente de la selectividad", "desembarque"), ("slope of the selectivity", "landings"))
    return {"l50": "$L_{50}$", "slope": slope, "full_f": FULL_F, "landings": landings}
