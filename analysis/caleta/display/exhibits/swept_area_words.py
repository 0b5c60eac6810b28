"""The words of the swept-area chain, for ``report.pick``."""

from caleta.assessment.chains._swept_area.survey import UNDETERMINED
from caleta.display.exhibits import _status

__all__ = ["STATUS_ENGLISH", "STATUS_SPANISH"]

STATUS_SPANISH, STATUS_ENGLISH = _status.by_language({UNDETERMINED: _status.UNDETERMINED} | _status.ZONES)
