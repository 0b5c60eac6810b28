"""Markup as plain text, for places that cannot show it."""

import re

_MARKUP = re.compile(
    r"\\(?P<escaped>\W)|`(?P<code>[^`]*)`|\$(?P<math>[^$]+)\$|\[(?P<span>(?:\\.|[^\[\]\\])*)\]\{[^}]*\}|[*^~]"
)


def plain(markup: str) -> str:
    def text(found: re.Match[str]) -> str:
        if found["math"]:
            return re.sub(r"\\(?:mathrm|text|[ ,;])|[\\{}]", "", found["math"])
        return found["escaped"] or found["code"] or plain(found["span"] or "")

    return _MARKUP.sub(text, markup) if markup else ""


def without_results(text: str) -> str:
    """Plain text in which an f-string put ``report(key)``, with each such number as it prints."""
    return re.sub(r"\[(?:\\.|[^\[\]\\])*\]\{\.result [^}]*\}", lambda found: plain(found[0]), text)
