"""``caleta bundle``."""

from pathlib import Path
from typing import Annotated

import typer

from caleta._project import Project
from caleta.cli._shared import Final, Stock, warn, working_on


def bundle(
    stock: Stock,
    output: Annotated[Path, typer.Option(metavar="FILE.zip", help="The zip to write.")],
    final: Final = False,
) -> None:
    """Build a report, and pack it with all that is needed to reproduce it."""
    from caleta._files import write_files
    from caleta.review import _bundle

    project = Project.find()
    with working_on(project, stock) as progress:
        content, warnings = _bundle.bundle(project, stock, output.resolve(), final=final, progress=progress)
    write_files({output.resolve(): content})
    warn(warnings)
    typer.echo(f"{stock}: wrote {output}. Unpacked, `python reproduce.py` rebuilds and verifies it.")
