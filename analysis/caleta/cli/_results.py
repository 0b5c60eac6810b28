"""``caleta results``."""

from typing import Annotated

import typer

from caleta.assessment._record import record, to_json
from caleta.cli._shared import Data, NoCache, Overrides, Stock, running, unread, warn


def results(
    stock: Stock,
    as_json: Annotated[bool, typer.Option("--json", help="Print results.json.")] = False,
    data: Data = None,
    overrides: Overrides = None,
    no_cache: NoCache = False,
) -> None:
    """Print a stock's named results, without typesetting."""
    with running(stock, data, overrides, no_cache) as run:
        content = record(run)
    warn([*content["warnings"], *unread(content, run._evaluator.data.path)])
    if as_json:
        typer.echo(to_json(content), nl=False)
        return
    width = max(map(len, content["results"]), default=0)
    for key, result in content["results"].items():
        value = result["value"]
        shown = f"{value:.6g}" if isinstance(value, float) else "none" if value is None else value
        typer.echo(f"{key:<{width}}  {shown:>12}  {result.get('meaning', result['unit'])}".rstrip())
