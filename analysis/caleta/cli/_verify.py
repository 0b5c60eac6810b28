"""``caleta verify``."""

from pathlib import Path
from typing import Annotated

import typer

from caleta.assessment._record import read_record
from caleta.cli._shared import Data, NoCache, Overrides, Stock, Tolerance, running
from caleta.errors import InputError
from caleta.review._comparison import RELATIVE_TOLERANCE
from caleta.review._verify import verify_published


def verify(
    stock: Stock,
    against: Annotated[Path | None, typer.Option(metavar="RESULTS.json", help="In place of published.csv.")] = None,
    tolerance: Tolerance = RELATIVE_TOLERANCE,
    data: Data = None,
    overrides: Overrides = None,
    no_cache: NoCache = False,
) -> None:
    """Compare a stock's results with its published.csv, or with a results.json. Exits with 1 on a mismatch."""
    from caleta.review._reproduced import verify_reproduced

    with running(stock, data, overrides, no_cache) as run:
        if against:
            lines, met = verify_reproduced(run, read_record(against, stock), tolerance)
        elif not (run._evaluator.project.report_folder(stock) / "published.csv").exists():
            raise InputError(
                f"reports/{stock}/published.csv: the file is missing. "
                "To compare with an earlier build, add --against results.json."
            )
        else:
            lines, met = verify_published(run)
    typer.echo("\n".join(lines))
    raise typer.Exit(0 if met else 1)
