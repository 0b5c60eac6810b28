"""``caleta verify``."""

import typer

from caleta.cli._shared import Data, NoCache, Overrides, Stock, running
from caleta.review._verify import verify_published


def verify(stock: Stock, data: Data = None, overrides: Overrides = None, no_cache: NoCache = False) -> None:
    """Compare a stock's results with its published.csv. Exits with 1 on a mismatch."""
    with running(stock, data, overrides, no_cache) as run:
        lines, met = verify_published(run)
    typer.echo("\n".join(lines))
    raise typer.Exit(0 if met else 1)
