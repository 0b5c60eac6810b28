"""What the benchmarks share: the unit of time, a throwaway project, and a timed command. Not for Windows."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[1]
STOCKS = sorted(path.parent.name for path in ROOT.glob("reports/*/assessment.py"))
_IMPORTS = "import pandas, scipy.optimize, scipy.stats, matplotlib.pyplot"


class Cost(NamedTuple):
    """Seconds on the clock, and the peak memory of the largest process."""

    seconds: float
    gigabytes: float


def timed(*arguments: str | Path, cwd: Path = ROOT) -> Cost:
    """Run this Python with these arguments."""
    with tempfile.TemporaryFile() as log:
        start = time.perf_counter()
        process = subprocess.Popen([sys.executable, *arguments], cwd=cwd, stdout=subprocess.DEVNULL, stderr=log)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        if status:
            log.seek(0)
            sys.exit(log.read().decode(errors="replace"))
    return Cost(seconds, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e9)


def caleta(project: Path, *arguments: str | Path) -> Cost:
    return timed("-m", "caleta.cli", *arguments, cwd=project)


def build(project: Path, *arguments: str | Path) -> Cost:
    return caleta(project, "build", "--engine", "embedded", *arguments)


def unit() -> float:
    """U: the time of importing the scientific libraries in a new process."""
    seconds = statistics.median(timed("-c", _IMPORTS).seconds for _ in range(5))
    print(f"\nU = {seconds:.2f} s\n")
    return seconds


@contextmanager
def project_with(*stocks: str) -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as name:
        caleta(ROOT, "init", name)
        for stock in stocks:
            caleta(ROOT, "init", name, "--example", stock)
        yield Path(name)


def report(rows: list[tuple[str, float, float]], u: float) -> bool:
    """Print each job's seconds against its target in U, and say whether all were met."""
    print("| Job | Seconds | U | Target (U) | |\n|---|--:|--:|--:|---|")
    for job, seconds, target in rows:
        verdict = "met" if seconds <= target * u else "MISSED"
        print(f"| {job} | {seconds:.3g} | {seconds / u:.3g} | {target:g} | {verdict} |")
    return all(seconds <= target * u for _, seconds, target in rows)
