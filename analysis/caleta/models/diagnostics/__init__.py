"""Diagnostics for any fitted model. Those that refit take a function that does so, and know nothing else of it."""
