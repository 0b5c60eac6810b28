"""The ``caleta`` command. Each module holds one command."""

import sys

import typer

from caleta.cli._build import build
from caleta.cli._check import check
from caleta.cli._results import results
from caleta.cli._verify import verify
from caleta.errors import InputError

app = typer.Typer(
    help="Stock-assessment reports that regenerate from their data.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
app.command()(build)
app.command()(results)
app.command()(verify)
app.command()(check)


def main(arguments: list[str] | None = None) -> None:
    try:
        app(arguments, prog_name="caleta")
    except InputError as error:
        typer.echo(f"error: {error}", err=True)
        sys.exit(2)
