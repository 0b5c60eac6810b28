"""``caleta preview``."""

from contextlib import suppress
from typing import Annotated

import typer

from caleta._project import Project
from caleta.cli._shared import Chapter, Data, Overrides, Stock, parse_overrides
from caleta.errors import InputError


def preview(
    stock: Stock,
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes any free port.")] = 0,
    chapter: Chapter = None,
    data: Data = None,
    overrides: Overrides = None,
) -> None:
    """Serve the HTML draft on this computer, and rebuild it on every save."""
    from caleta.review._preview import Preview, serve

    project = Project.find()
    folder = data.resolve() if data else project.data_folder(stock)
    watched = [project.report_folder(stock), folder, project.format_folder]
    if missing := [path for path in watched if not path.is_dir()]:
        raise InputError(f"{project.display(missing[0])}: the folder is missing.")
    arguments = [stock, *(f"--set={name}={value}" for name, value in parse_overrides(overrides).items())]
    arguments += [f"--chapter={chapter}"] * bool(chapter) + [f"--data={folder}"] * bool(data)
    with Preview(port) as server, suppress(KeyboardInterrupt):
        typer.echo(f"{stock}: open {server.address} in a browser. Ctrl+C stops the preview.")
        serve(server, project, arguments, watched, typer.echo)
