"""Run cells and inline expressions in order, in this process, and give the Markdown that results.

Code is compiled under its chapter's name and line numbers, so that a failure points at the source.
"""

import ast
import io
import re
import sys
import traceback
from collections.abc import Iterable
from contextlib import redirect_stdout
from pathlib import Path
from typing import Any

from caleta._project import Project
from caleta.display import escape
from caleta.errors import InputError
from caleta.render._source import INLINE, Block


class CellError(InputError):
    """A failure that already names its place."""


def run_blocks(project: Project, blocks: Iterable[Block], namespace: dict[str, Any]) -> list[Block]:
    """The same blocks, with each one's text replaced by its Markdown."""
    return [Block(block.path, block.line, _run(project, block, namespace)) for block in blocks]


def describe_failure(project: Project, error: BaseException) -> str | None:
    """The cause, after the last chapter line and the last line of the report's modules that led to it."""
    frames = [(Path(frame.filename), frame.lineno) for frame in traceback.extract_tb(error.__traceback__)]
    if isinstance(error, SyntaxError) and error.filename:
        frames.append((Path(error.filename), error.lineno))
    places = {
        path.suffix: f"{project.display(path)}:{line}"
        for path, line in frames
        if path.is_relative_to(project.root / "reports")
    }
    cause = f"{type(error).__name__}: {error.msg if isinstance(error, SyntaxError) else error}"
    return ": ".join([*places.values(), str(error) if isinstance(error, InputError) else cause]) if places else None


def _run(project: Project, block: Block, namespace: dict[str, Any]) -> str:
    def inline(found: re.Match[str]) -> str:
        value = _evaluate(project, block.path, block.line_at(found.start()), found[1].strip(), namespace)
        if value is None or not (isinstance(value, str | int) or hasattr(value, "_repr_markdown_")):
            where = f"{project.display(block.path)}:{block.line_at(found.start())}"
            raise CellError(
                f"{where}: this gives {type(value).__name__}, not text. Use report(...) or report.number(...)."
            )
        return value._repr_markdown_() if hasattr(value, "_repr_markdown_") else escape(value)

    if block.options is None:
        return block.text if block.is_verbatim else INLINE.sub(inline, block.text)
    _close_pyplot_figures()
    with redirect_stdout(io.StringIO()) as output:
        value = _evaluate(project, block.path, block.line, block.text, namespace)
    is_drawn = _close_pyplot_figures()
    if block.options.get("include") is False or block.options.get("output") is False:
        return ""
    if is_drawn or (hasattr(value, "_repr_html_") and not hasattr(value, "_repr_markdown_")):
        where = f"{project.display(block.path)}:{block.line}"
        raise CellError(
            f"{where}: a cell cannot show a figure or a data frame itself. Use report.figure or report.table."
        )
    printed = output.getvalue()
    if printed and block.options.get("output") != "asis":
        printed = _verbatim(printed)
    if value is None or block.text.rstrip().endswith(";"):
        return f"\n{printed}\n"
    shown = value._repr_markdown_() if hasattr(value, "_repr_markdown_") else _verbatim(repr(value))
    return f"\n{printed}\n\n{shown}\n"


def _close_pyplot_figures() -> bool:
    """Whether any were open. Quarto would print them, with no number and outside the house style."""
    pyplot = sys.modules.get("matplotlib.pyplot")
    if not (pyplot and pyplot.get_fignums()):
        return False
    pyplot.close("all")
    return True


def _verbatim(text: str) -> str:
    return "\n".join(f"    {line}" for line in text.splitlines())


def _evaluate(project: Project, path: Path, line: int, code: str, namespace: dict[str, Any]) -> Any:
    """Run the code, and give the value of its last statement where that is an expression."""
    try:
        body = ast.parse("\n" * (line - 1) + code, str(path)).body
        last = body.pop() if body and isinstance(body[-1], ast.Expr) else None
        exec(compile(ast.Module(body, []), str(path), "exec"), namespace)
        return (
            eval(compile(ast.Expression(last.value), str(path), "eval"), namespace)
            if isinstance(last, ast.Expr)
            else None
        )
    except CellError:
        raise
    except (Exception, SystemExit) as error:
        raise CellError(describe_failure(project, error) or f"{project.display(path)}:{line}: {error}") from error
