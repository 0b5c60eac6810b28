"""Sizes past which an input is refused. Each is far above any real survey or logbook."""

from caleta.errors import InputError

MOST_BYTES = 250_000_000
MOST_UNPACKED_BYTES = 1_000_000_000
MOST_ROWS = 5_000_000
MOST_COLUMNS = 2_000
MOST_CELLS = 60_000_000


def check_bytes(source: str, size: int, limit: int, state: str = "") -> None:
    if size > limit:
        raise InputError(f"{source}: expected at most {limit / 1e6:g} MB{state}, found {size / 1e6:.0f} MB.")


def check_shape(source: str, rows: int, columns: int) -> None:
    sizes = {"rows": (rows, MOST_ROWS), "columns": (columns, MOST_COLUMNS), "cells": (rows * columns, MOST_CELLS)}
    for noun, (size, limit) in sizes.items():
        if size > limit:
            raise InputError(f"{source}: expected at most {limit:,} {noun}, found {size:,}.")
