"""The steps and results of the swept-area chain."""
