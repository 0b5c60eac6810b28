"""One chapter of a report, with an outline of the others that keeps its numbers and references."""

import ast
import re
from collections.abc import Iterator
from dataclasses import replace

from caleta.display import escape
from caleta.errors import InputError, suggest
from caleta.render._exhibits import exhibit_label
from caleta.render._source import INLINE, Block, Source

# Stands where the outline cannot tell, without running the cells, what a chapter prints.
_UNCOUNTED = "::: uncounted\n:::"
_LANDMARK = re.compile(
    r"(?P<heading>^#{1,6} .*)|\{#(?P<label>(?:fig|tbl|eq)-[\w-]+)|(?P<optional>^:::.*\s*`\{python\}[^`]*only_if)",
    re.MULTILINE,
)


def select_chapter(source: Source, name: str) -> Source:
    """The chapter's blocks, after the main file's own cells. What the others print becomes an outline."""
    own = chapter_blocks(source, name)
    blocks = []
    for block in source.blocks:
        if block.chapter != name and (outline := "\n\n".join(_outline(block))):
            blocks.append(Block(block.path, block.line, f"\n:::::: elsewhere\n{outline}\n::::::\n"))
        if block in own:
            blocks.append(block if block.chapter else replace(block, options={"include": False}))
    return replace(source, blocks=blocks)


def chapter_blocks(source: Source, name: str) -> list[Block]:
    """What a chapter needs in order to run."""
    if name not in source.chapters:
        listed = f"Its chapters are: {', '.join(source.chapters) or 'none'}."
        raise InputError(f"--chapter {name}: the report has no such chapter.{suggest(name, source.chapters)} {listed}")
    start = next(index for index, block in enumerate(source.blocks) if block.chapter == name)
    setup = [block for block in source.blocks[:start] if not block.chapter and block.options is not None]
    return setup + [block for block in source.blocks if block.chapter == name]


def _outline(block: Block) -> Iterator[str]:
    if block.options is not None:
        if block.options.get("include") is not False and block.options.get("output") is not False:
            yield from _cell_outline(block.text)
    elif not block.is_verbatim:
        for found in _LANDMARK.finditer(re.sub(r"<!--.*?-->", "", block.text, flags=re.DOTALL)):
            if found["heading"]:
                yield INLINE.sub("…", found["heading"])
            else:
                yield _placeholder(found["label"], "") if found["label"] else _UNCOUNTED


def _cell_outline(code: str) -> Iterator[str]:
    try:
        tree = ast.parse(code)
    except SyntaxError:
        yield _UNCOUNTED
        return
    shown = tree.body[-1].value if tree.body and isinstance(tree.body[-1], ast.Expr) else None
    calls = [node for node in ast.walk(tree) if isinstance(node, ast.Call)]
    exhibits = {call: placeholder for call in calls if (placeholder := _exhibit(call))}
    if isinstance(shown, ast.Call) and shown in exhibits:
        yield exhibits[shown]
    elif "print(" in code or (shown and _method(shown) != "health"):
        yield from [_UNCOUNTED, *dict.fromkeys(exhibits.values())]


def _method(node: ast.expr) -> str:
    return getattr(node.func, "attr", "") if isinstance(node, ast.Call) else ""


def _exhibit(call: ast.Call) -> str | None:
    kind = {"table": "tbl", "figure": "fig"}.get(_method(call))
    given = dict(zip(("name", "caption"), call.args, strict=False)) | {word.arg: word.value for word in call.keywords}
    name, caption = given.get("label", given.get("name")), given.get("caption")
    if not (kind and caption and isinstance(name, ast.Constant)):
        return None
    parts = caption.values if isinstance(caption, ast.JoinedStr) else [caption]
    text = "".join(str(part.value) if isinstance(part, ast.Constant) else "…" for part in parts)
    return _placeholder(exhibit_label(kind, str(name.value)), text.partition(". ")[0].rstrip("."))


def _placeholder(label: str, title: str) -> str:
    return f"::: {{#{label}}}\n{title if '@' not in title else escape(title)}\n:::"
