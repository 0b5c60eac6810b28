"""``caleta build``."""

import json
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from caleta._project import Project
from caleta.cli._shared import (
    Chapter,
    Data,
    Final,
    NoCache,
    Overrides,
    Stocks,
    choose_stocks,
    parse_overrides,
    unread,
    warn,
)
from caleta.errors import InputError


class Engine(StrEnum):
    auto = "auto"
    quarto = "quarto"
    embedded = "embedded"


def build(
    stocks: Stocks = None,
    to: Annotated[str, typer.Option(help="Any of pdf, html, docx and ipynb, with commas.")] = "pdf,html",
    chapter: Chapter = None,
    against: Annotated[
        Path | None, typer.Option(metavar="OLD.json", help="Mark in the HTML each number that has changed.")
    ] = None,
    final: Final = False,
    engine: Annotated[Engine, typer.Option(help="auto takes Quarto where it is installed.")] = Engine.auto,
    output: Annotated[Path | None, typer.Option(metavar="DIR", help="Write here in place of _output.")] = None,
    data: Data = None,
    overrides: Overrides = None,
    no_cache: NoCache = False,
) -> None:
    """Compute and typeset reports."""
    from caleta.cli._side_by_side import build_all
    from caleta.render._options import FORMATS, Options, choose_engine

    project = Project.find()
    stocks = choose_stocks(project, stocks)
    if len(stocks) > 1 and (data or overrides or against):
        raise InputError("--data, --set and --against apply to one stock: name it.")
    if final and (data or overrides):
        raise InputError("--final is for the author's own data and parameters: it cannot go with --data or --set.")
    formats = tuple(dict.fromkeys(name.strip().lower() for name in to.split(",")))
    if not set(formats) <= set(FORMATS):
        raise InputError(f"--to {to}: expected any of {', '.join(FORMATS)}, with commas.")
    if against and (final or "html" not in formats):
        raise InputError("--against marks the HTML draft: it needs html in --to, and cannot go with --final.")

    options = Options(
        formats,
        data=str(data.resolve()) if data else None,
        overrides=parse_overrides(overrides),
        cache=not no_cache,
        final=final,
        chapter=chapter,
        against=str(against.resolve()) if against else None,
    )
    chosen = choose_engine(engine)
    typer.echo(f"Typesetting with the {chosen} engine.")
    failures = []
    for stock, built in build_all(project, stocks, options, chosen, (output or project.root / "_output").resolve()):
        if isinstance(built, InputError):
            failures.append(str(built))
        else:
            messages = [*built.warnings]
            for path in (path for path in built.files if path.name == "results.json"):
                messages += unread(json.loads(path.read_bytes()), data or project.data_folder(stock))
            warn([f"{stock}: {message}" if len(stocks) > 1 else message for message in messages])
            typer.echo(f"{stock}: wrote {', '.join(map(project.display, built.files))}")
    if failures:
        raise InputError("\n".join(failures))
