"""``caleta explain``."""

from typing import Annotated

import typer

from caleta.cli._shared import Data, NoCache, Overrides, Stock, running
from caleta.review import _explain


def explain(
    stock: Stock,
    key: Annotated[str, typer.Argument(metavar="KEY", help="A result, as `caleta results` names it.")],
    data: Data = None,
    overrides: Overrides = None,
    no_cache: NoCache = False,
) -> None:
    """Show a result's value, the steps behind it, and the files and parameters that it depends on."""
    with running(stock, data, overrides, no_cache) as run:
        lines = _explain.explain(run, key)
    typer.echo("\n".join(lines))
