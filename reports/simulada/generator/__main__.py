"""``python -m reports.simulada.generator``, from the project's root."""

import argparse
from pathlib import Path

from .files import SEED, write

parser = argparse.ArgumentParser("python -m reports.simulada.generator", description="Write the simulated records.")
parser.add_argument("--seed", type=int, default=SEED, help="default: %(default)s")
parser.add_argument("--output", type=Path, default=Path(__file__).parents[3] / "data" / "simulada", metavar="DIR")
arguments = parser.parse_args()
if arguments.seed < 0:
    parser.error("the seed must be zero or more")
try:
    write(arguments.output, arguments.seed)
except OSError as error:
    parser.error(f"cannot write {arguments.output}: {error.strerror}")
print(f"Wrote simulated records to {arguments.output}")
