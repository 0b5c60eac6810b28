"""A section written once and generated for each unit of the data."""

import re
import unicodedata
from collections.abc import Iterable
from itertools import count
from pathlib import Path
from typing import Any

from caleta._project import Project
from caleta.display import Markdown
from caleta.render._cells import run_blocks
from caleta.render._source import read_blocks


def repeat_section(
    project: Project, path: Path, namespace: dict[str, Any], variable: str, values: Iterable[Any]
) -> Markdown:
    blocks, sections = list(read_blocks(project, path)), []
    suffixes: set[str] = set()
    for value in values:
        text = "\n".join(block.text for block in run_blocks(project, blocks, {**namespace, variable: value}))
        # Names that differ only in accents or punctuation must not share their labels.
        choices = (f"{_slug(value)}-{number}" if number > 1 else _slug(value) for number in count(1))
        suffix = next(choice for choice in choices if choice not in suffixes)
        suffixes.add(suffix)
        sections.append(_suffix_labels(text, suffix))
    return Markdown("\n\n".join(sections))


def _slug(value: object) -> str:
    plain = unicodedata.normalize("NFKD", str(value)).encode("ascii", "ignore").decode().lower()
    return re.sub(r"[^a-z0-9]+", "-", plain).strip("-") or str(value).encode().hex()


def _suffix_labels(text: str, suffix: str) -> str:
    defined = set(re.findall(r"\{#((?:sec|fig|tbl|eq)-[\w-]+)", text))
    used = re.compile(r"(?<=[#@])(?:sec|fig|tbl|eq)-[\w-]*\w")
    text = used.sub(lambda found: f"{found[0]}-{suffix}" if found[0] in defined else found[0], text)
    for note in re.findall(r"^\[\^([^\]\s]+)\]:", text, re.MULTILINE):
        text = text.replace(f"[^{note}]", f"[^{note}-{suffix}]")
    return text
