"""A simulated stock, assessed from its logbooks, hauls and measured fish."""

from types import ModuleType

from caleta import Run

from . import results, truth, words
from .model import assessment

__all__ = ["assessment", "results", "truth", "wordings"]


def wordings(run: Run) -> ModuleType:
    """For the chapters, which reach this folder's code through ``report.step``."""
    return words
