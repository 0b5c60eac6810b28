"""The steps and results of the length-cohort chain."""
