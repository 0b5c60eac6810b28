"""The steps and results of the VPA chain."""
