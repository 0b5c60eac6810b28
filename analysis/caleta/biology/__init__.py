"""Growth, weight, mortality and survival."""
