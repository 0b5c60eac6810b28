"""The figures and words of the length-model chain."""
