"""Markup and text. A plain string is text and prints as typed; only ``Markdown`` is interpreted."""

import re
from collections.abc import Iterable

from caleta.display._language import tr

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")


class Markdown(str):
    """A string that is the author's markup."""

    def _repr_markdown_(self) -> str:
        # Quarto would print the code of an inline expression whose value is empty. The filter drops this mark.
        return str(self) or "[]{.nothing}"


def escape(text: object) -> Markdown:
    """Markup that prints ``text`` as typed, on one line. Use it for any name from the data inside an f-string."""
    if isinstance(text, Markdown):
        return text
    return Markdown(_PUNCTUATION.sub(r"\\\g<0>", re.sub(r"[\x00-\x20\x7f]+", " ", str(text))))


def join_words(items: Iterable[object]) -> Markdown:
    """A list in prose: "a, b y c"."""
    *first, last = [escape(item) for item in items] or [Markdown("")]
    # Spanish writes "e" before the sound i, but not before a Roman numeral.
    conjunction = tr("e" if re.match(r"[Hh]?[iíIÍ](?![aeouIVX]|\b)", last) else "y", "and")
    return Markdown(f"{', '.join(first)} {conjunction} {last}" if first else last)


def attributes(**values: object) -> str:
    """Pandoc attributes, whose values stay text."""

    def quoted(value: object) -> str:
        return re.sub(r'[&"\\|`{}<>\n]', lambda found: f"&#{ord(found[0])};", str(value))

    return " ".join(f'{name.replace("_", "-")}="{quoted(value)}"' for name, value in values.items())
