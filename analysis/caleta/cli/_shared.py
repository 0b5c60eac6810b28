"""Options and behaviour that commands share."""

import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, redirect_stdout
from pathlib import Path
from typing import Annotated, Any

import typer

from caleta._project import Project
from caleta.assessment import Run, open_run
from caleta.cli._progress import show_progress
from caleta.errors import InputError
from caleta.inputs._folder import DataFolder

Stock = Annotated[str, typer.Argument(metavar="STOCK", help="A folder of reports/.")]
Stocks = Annotated[list[str] | None, typer.Argument(metavar="[STOCK...]", help="By default, all of them.")]
Data = Annotated[Path | None, typer.Option("--data", metavar="DIR", help="Read this folder in place of data/STOCK.")]
Overrides = Annotated[
    list[str] | None, typer.Option("--set", metavar="NAME=VALUE", help="Override a parameter. May be repeated.")
]
Chapter = Annotated[str | None, typer.Option(metavar="NAME", help="Only this chapter, such as resultados.")]
Final = Annotated[bool, typer.Option("--final", help="Drop the draft mark; refuse flagged paragraphs.")]
Tolerance = Annotated[float, typer.Option(min=0, help="The relative difference up to which two results.json agree.")]
NoCache = Annotated[bool, typer.Option("--no-cache", help="Compute every step again.")]


def choose_stocks(project: Project, named: list[str] | None) -> list[str]:
    stocks = list(dict.fromkeys(named or project.stocks()))
    if not stocks:
        raise InputError(f"{project.root} has no report: expected reports/STOCK/assessment.py.")
    for stock in stocks:
        project.report_folder(stock)
    return stocks


def parse_overrides(assignments: list[str] | None) -> dict[str, str]:
    overrides = {}
    for assignment in assignments or []:
        name, _, value = (part.strip() for part in assignment.partition("="))
        if not (name and value):
            raise InputError(f"--set {assignment}: expected NAME=VALUE.")
        overrides[name] = value
    return overrides


@contextmanager
def working_on(project: Project, stock: str) -> Iterator[Callable[[str], None]]:
    """Show progress, keep standard output for the command's answer, and word a failure of the report's own code."""
    try:
        with show_progress(stock) as progress, redirect_stdout(sys.stderr):
            yield progress
    except InputError as error:
        from caleta.assessment.chains.sample_data import _note

        path = project.data_folder(stock)
        folder = DataFolder(path, project.display(path))
        # Only a fault that names the stock's own data, which leaves out those of --data, --set and the text.
        if str(error).startswith(folder.label) and (note := _note(folder, str(error))):
            raise InputError(f"{error}{note}") from error
        raise
    except Exception as error:
        from caleta.render._cells import describe_failure

        if message := describe_failure(project, error):
            raise InputError(message) from error
        raise


@contextmanager
def running(
    stock: str, data: Path | None = None, overrides: list[str] | None = None, no_cache: bool = False
) -> Iterator[Run]:
    with working_on(Project.find(), stock) as progress:
        yield open_run(stock, data=data, overrides=parse_overrides(overrides), cache=not no_cache, progress=progress)


def unread(content: Mapping[str, Any], folder: Path) -> list[str]:
    """A warning of stray tables, for a report from a template. Other reports keep some for their annexes alone."""
    if "sample.in_use" not in content["results"]:
        return []
    from caleta.inputs._unread import unread_tables

    if not (names := unread_tables(folder, content["inputs"])):
        return []
    return [f"No result uses {', '.join(names)}. reports/{content['stock']}/README.md gives each table's name."]


def warn(messages: list[str]) -> None:
    for message in messages:
        typer.echo(f"warning: {message}", err=True)
