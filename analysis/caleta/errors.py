"""Faults that the user can mend. The command prints their message alone and exits with status 2."""

from collections.abc import Iterable
from difflib import get_close_matches

__all__ = ["InputError", "MethodError", "suggest"]


class InputError(Exception):
    """Bad data, settings, report source or usage."""


class MethodError(InputError, ValueError):
    """A method was given values that it cannot work with."""


def suggest(name: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known name, or nothing where there are no names."""
    nearest = get_close_matches(name, list(known), n=1, cutoff=0)
    return f" Did you mean '{nearest[0]}'?" if nearest else ""
