"""Tables and figures as steps, so that each is cached with what it read."""

import base64
from collections.abc import Callable
from typing import Any

from caleta.assessment import Run, step
from caleta.display import Table
from caleta.errors import InputError, suggest

Arguments = tuple[tuple[str, Any], ...]


# The language is an argument only so that it enters the cache key.
@step
def table_markdown(run: Run, name: str, arguments: Arguments, language: str) -> tuple[str, dict[str, Any]]:
    """The table, and the attributes of its layout."""
    table = _function(run, "tables", name)(run, **dict(arguments))
    if not isinstance(table, Table):
        raise InputError(f"tables.{name} must return a Table, not {type(table).__name__}.")
    return table._markdown(), {"total": str(table.total).lower(), "stub": table.stub}


@step
def figure_svg(run: Run, name: str, arguments: Arguments, language: str) -> str:
    from caleta.display._svg import draw_svg

    return draw_svg(lambda: _function(run, "figures", name)(run, **dict(arguments)))


def rasterise(svg: str) -> bytes:
    """A PNG of a figure, for Word. Typst draws it, so that it has the fonts of the PDF."""
    import typst

    page = b"#set page(width: auto, height: auto, margin: 0pt)\n#image(bytes(sys.inputs.svg))"
    picture = typst.compile(page, format="png", ppi=220, ignore_system_fonts=True, sys_inputs={"svg": svg})
    assert isinstance(picture, bytes)
    return picture


def data_uri(media_type: str, content: bytes) -> str:
    return f"data:{media_type};base64,{base64.b64encode(content).decode()}"


def _function(run: Run, module: str, name: str) -> Callable[..., Any]:
    functions = vars(run._evaluator.code.module(module))
    if not callable(functions.get(name)):
        raise InputError(f"reports/{run.stock}/{module}.py has no function '{name}'.{suggest(name, functions)}")
    return functions[name]
