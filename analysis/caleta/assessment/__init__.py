"""Lazy steps, named results, their provenance and their cache."""

from caleta.assessment._assessment import Assessment
from caleta.assessment._results import Results
from caleta.assessment._run import Run, open_run
from caleta.assessment._steps import step

__all__ = ["Assessment", "Results", "Run", "open_run", "step"]
