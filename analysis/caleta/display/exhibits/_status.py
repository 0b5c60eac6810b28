"""The states of a stock, each as it follows "en" or "in a state of". Every chain has its own codes for them."""

from collections.abc import Mapping

COLLAPSE = "colapso", "collapse"
OVER = "sobreexplotación", "over-exploitation"
FULL = "plena explotación", "full exploitation"
UNDER = "subexplotación", "under-exploitation"
GROWTH_OVERFISHING = "sobrepesca por crecimiento", "growth overfishing"
UNDETERMINED = "condición indeterminada", "undetermined exploitation"
ZONES = {0: COLLAPSE, 1: OVER, 2: FULL, 3: UNDER}


def by_language(states: Mapping[int, tuple[str, str]]) -> tuple[dict[int, str], dict[int, str]]:
    """The Spanish and the English wording of each code."""
    return {code: words[0] for code, words in states.items()}, {code: words[1] for code, words in states.items()}
