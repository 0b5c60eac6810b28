"""Per-recruit curves, reference points, risk, status and quota rules."""
