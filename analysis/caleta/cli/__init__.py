"""The ``caleta`` command. Each module holds one command."""

import atexit
import gc
import io
import os
import sys

import typer

from caleta.cli._build import build
from caleta.cli._bundle import bundle
from caleta.cli._check import check
from caleta.cli._diff import diff
from caleta.cli._explain import explain
from caleta.cli._init import init
from caleta.cli._new import new
from caleta.cli._preview import preview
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
for command in (init, new, build, preview, results, explain, check, verify, diff, bundle):
    app.command()(command)


def main(arguments: list[str] | None = None) -> None:
    # Sums must not depend on the number of cores, and these matrices are too small to gain from threads.
    for variable in ("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ.setdefault(variable, "1")
    # The default has the collector walk the libraries over and over while they are imported, and again at exit.
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)
    if isinstance(sys.stdout, io.TextIOWrapper):
        # Redirected output on Windows has no room for every symbol.
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        app(arguments, prog_name="caleta")
    except InputError as error:
        typer.echo(f"error: {error}", err=True)
        sys.exit(2)
