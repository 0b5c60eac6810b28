"""Estimation that every method layer shares: least squares, covariances and the health of a fit."""
