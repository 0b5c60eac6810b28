"""Numbers with either decimal mark, and with thousands marks."""

import re
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress

import numpy as np

from caleta.inputs._grid import Word

_PLAIN = str.maketrans({"\xa0": " ", "\u202f": " ", "\u2009": " ", "−": "-", "–": "-", "’": "'", "．": ".", "，": ","})
_EITHER = r"[+-]?[1-9]\d{0,2}[.,]\d{3}"
AMBIGUOUS = re.compile(_EITHER)


def _pattern(mark: str, group: str) -> str:
    whole = rf"\d+|[1-9]\d{{0,2}}(?:[{group} ']\d{{3}})+"
    return rf"[+-]?(?:(?:{whole})(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][+-]?\d+)?"


_PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_NUMBER = {mark: re.compile(pattern) for mark, pattern in _PATTERNS.items()}
_PROOF = {mark: re.compile(rf"(?m)^(?=.*[.,])(?!{_EITHER}$){pattern}$") for mark, pattern in _PATTERNS.items()}


def is_number(word: Word) -> bool:
    return not isinstance(word, str) or any(one.fullmatch(word.translate(_PLAIN)) for one in _NUMBER.values())


def proven_marks(words: Iterable[Word]) -> list[str]:
    """The decimal marks that some cell can only be read with, the commoner first."""
    text = "\n".join([word for word in words if isinstance(word, str)]).translate(_PLAIN)
    if "," not in text and not re.search(r"\.\d{3}\.", text):
        return ["."] if "." in text and _PROOF["."].search(text) else []
    counts = Counter({mark: len(proof.findall(text)) for mark, proof in _PROOF.items()})
    return [mark for mark, count in counts.most_common() if count]


def parse_numbers(words: np.ndarray, mark: str) -> np.ndarray:
    """NaN where a word is no number. With no decimal mark known, that includes words such as 1.234."""
    if mark == "." and not any("_" in word for word in words if isinstance(word, str)):
        with suppress(ValueError):
            return np.where(words == "", np.nan, words).astype(float)
    return np.array([_parse(word, mark) if isinstance(word, str) else word for word in words], dtype=float)


def _parse(word: str, mark: str) -> float:
    if word.isdecimal():
        return float(word)
    word = word.translate(_PLAIN)
    if not _NUMBER[mark or "."].fullmatch(word) or (not mark and AMBIGUOUS.fullmatch(word)):
        return np.nan
    return float(re.sub(r"[. ']" if mark == "," else r"[, ']", "", word).replace(",", "."))
