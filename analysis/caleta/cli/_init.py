"""``caleta init``."""

from pathlib import Path
from typing import Annotated

import typer

from caleta._files import write_files
from caleta._project import Project
from caleta._shipped import FORMAT, format_files, read_folder, shipped
from caleta.errors import InputError, suggest


def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The project's folder. It may exist already.")],
    example: Annotated[
        str | None, typer.Option(metavar="STOCK", help="Add a shipped report, such as centolla.")
    ] = None,
) -> None:
    """Start a project. It never overwrites a file."""
    if not shipped("templates").is_dir():
        raise InputError("This copy of Caleta holds no templates or examples. Install a release to start a project.")
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder}: expected a folder, found a file.")
    is_project = (folder / "_quarto.yml").exists()
    if is_project and example is None:
        raise InputError(f"{folder} is a project already. Add a report to it with caleta new, or with --example.")

    folders = {} if is_project else {FORMAT: format_files()}
    folders |= {} if example is None else _example(example)
    if taken := [name for name in folders if (folder / name).exists()]:
        raise InputError(f"{folder / taken[0]} exists already, and Caleta never overwrites it.")
    files = {folder / name / file: content for name, held in folders.items() for file, content in held.items()}
    if not is_project:
        for name, source in {"_quarto.yml": "_quarto.yml", ".gitignore": "templates/gitignore"}.items():
            if not (folder / name).exists():
                files[folder / name] = shipped(source).read_bytes()
    write_files(files)

    done = f"Added {example} to" if is_project else "Started a project in"
    following = f"build {example}" if example else "new STOCK --method length-cohort|vpa|length-model|swept-area"
    typer.echo(f"{done} {folder.resolve()}. In that folder, run:\n  caleta {following}")


def _example(stock: str) -> dict[str, dict[str, bytes]]:
    examples = Project(shipped("")).stocks()
    if stock not in examples:
        raise InputError(f"--example {stock}: expected one of {', '.join(examples)}.{suggest(stock, examples)}")
    return {name: read_folder(shipped(name)) for name in (f"reports/{stock}", f"data/{stock}")}
