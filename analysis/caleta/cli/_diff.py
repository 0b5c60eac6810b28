"""``caleta diff``."""

from pathlib import Path
from typing import Annotated

import typer

from caleta.assessment._record import read_record
from caleta.cli._shared import Tolerance
from caleta.review._comparison import RELATIVE_TOLERANCE, Comparison


def diff(
    old: Annotated[Path, typer.Argument(metavar="OLD.json")],
    new: Annotated[Path, typer.Argument(metavar="NEW.json")],
    html: Annotated[Path | None, typer.Option(metavar="FILE", help="Also write a page for a committee.")] = None,
    everything: Annotated[bool, typer.Option("--all", help="List every result that moved.")] = False,
    tolerance: Tolerance = RELATIVE_TOLERANCE,
) -> None:
    """Show what changed between two results.json. Exits with 1 where they differ."""
    from caleta._files import write_files
    from caleta.review._diff import diff_page, diff_text

    before = read_record(old)
    comparison = Comparison(before, read_record(new, before["stock"]), tolerance)
    if html:
        write_files({html.resolve(): diff_page(comparison, [old.as_posix(), new.as_posix()]).encode()})
    typer.echo(diff_text(comparison, everything=everything))
    raise typer.Exit(1 if comparison.differs() else 0)
