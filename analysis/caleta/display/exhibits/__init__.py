"""Tables and figures that reports share, in Spanish and English. Each is a function of a run."""
