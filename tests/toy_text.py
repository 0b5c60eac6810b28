"""Editing the toy report, and reading drafts and bundles."""

import html
import re

from support import Sandbox

CHAPTER = "reports/toy/_02-resultados.qmd"


class Existing(Sandbox):
    """A project that is already there."""

    def __init__(self, root):
        self.root = root


def append(toy, text, name=CHAPTER):
    toy.write(name, (toy.root / name).read_text(encoding="utf-8") + f"\n{text}\n")


def page_text(path):
    """What a reader sees of an HTML page, with the code folded."""
    shown = re.sub(r"(?s)<(script|style|pre|annotation)\b.*?</\1>", "", path.read_text(encoding="utf-8"))
    return " ".join(html.unescape(re.sub(r"<[^>]*>", "", shown.replace("</td>", " "))).split())
