"""Tables and figures as steps, so that each is cached with what it read."""

import base64
import inspect
import textwrap
from collections.abc import Callable
from typing import Any

from caleta._opened import accounted_for
from caleta.assessment import Run, step
from caleta.display import Table
from caleta.errors import InputError, suggest
from caleta.render._csv import table_csv

Arguments = tuple[tuple[str, Any], ...]


# The language is an argument only so that it enters the cache key.
@step
def table_markdown(run: Run, name: str, arguments: Arguments, language: str) -> tuple[str, dict[str, Any]]:
    """The table, and the attributes of its layout and its download."""
    table = _function(run, "tables", name)(run, **dict(arguments))
    if not isinstance(table, Table):
        raise InputError(f"tables.{name} must return a Table, not {type(table).__name__}.")
    download = data_uri("text/csv", table_csv(table))
    return table._markdown(), {"total": str(table.total).lower(), "stub": table.stub, "review_csv": download}


@step
def figure_svg(run: Run, name: str, arguments: Arguments, language: str) -> str:
    from caleta.display._svg import draw_svg

    return draw_svg(lambda: _function(run, "figures", name)(run, **dict(arguments)))


@step
def source_code(run: Run, module: str, name: str, arguments: Arguments) -> str:
    """The function behind a table or figure, and its call."""
    function = _function(run, module, name)
    call = ", ".join(["run", *(f"{keyword}={value!r}" for keyword, value in arguments)])
    function = inspect.unwrap(getattr(function, "func", function))
    if not inspect.isfunction(function):
        return f"{name}({call})"
    with accounted_for():
        code = textwrap.dedent(inspect.getsource(function))
    return f"# {run._evaluator._source(function)}\n{code}\n{name}({call})"


def exhibit_label(kind: str, name: str) -> str:
    return f"{kind}-{name.replace('_', '-').removeprefix(f'{kind}-')}"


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
