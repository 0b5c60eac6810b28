"""``caleta check``."""

import typer

from caleta._project import Project
from caleta.cli._shared import Stocks, choose_stocks, running


def check(stocks: Stocks = None) -> None:
    """Find typed results, failed guards, loose tables and figures, and unhealthy fits. Exits with 1 on a finding."""
    from caleta.review import _check

    total = 0
    for stock in choose_stocks(Project.find(), stocks):
        with running(stock) as run:
            findings = _check.check(run)
        total += len(findings)
        typer.echo("\n".join([*findings, f"{stock}: {len(findings) or 'no'} finding{'s' * (len(findings) != 1)}."]))
    raise typer.Exit(1 if total else 0)
