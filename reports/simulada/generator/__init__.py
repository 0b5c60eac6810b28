"""An invented stock, and the records that a fishery on it would leave.

Nothing here imports Caleta, so that a fault in the assessment cannot cancel against the same fault in its test.
"""

from .files import simulate, write
from .population import Stock

__all__ = ["Stock", "simulate", "write"]
