"""The steps and results of the length-model chain."""
