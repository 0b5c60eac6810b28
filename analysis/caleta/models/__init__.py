"""Population models and their diagnostics."""
