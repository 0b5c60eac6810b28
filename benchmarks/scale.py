"""Build simulated stocks at their usual size and at ten times the years or records: ``python -m benchmarks.scale``."""

from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd
from benchmarks.measure import Cost, build, caleta, project_with, unit

from templates import simulate_samples

FACTOR = 10


def more_years(project: Path, method: str, simulate: Callable[..., dict[str, pd.DataFrame]], span: int) -> Cost:
    stock = f"{method}-{span}"
    caleta(project, "new", stock, "--method", method)
    for name, table in simulate(np.random.default_rng(1), span).items():
        table.to_csv(project / "data" / stock / f"{name}.csv", index=False)
    return build(project, stock, "--no-cache")


def more_records(project: Path, copies: int) -> Cost:
    """Repeat every trip, haul and measured animal under new names."""
    folder = project / f"copies-{copies}"
    folder.mkdir()
    for path in (project / "data" / "simulada").glob("*.csv"):
        table = pd.read_csv(path)
        if name := next((column for column in ("trip", "haul") if column in table), None):
            table = pd.concat(table.assign(**{name: table[name] * FACTOR + copy}) for copy in range(copies))
        elif path.stem == "specimens":
            table = pd.concat([table] * copies)
        elif path.stem == "landings":
            table["landings_t"] *= copies
        table.to_csv(folder / path.name, index=False)
    return build(project, "simulada", "--no-cache", "--data", folder)


def main() -> None:
    u = unit()
    print("| Report | Usual (U) | Ten times (U) | Usual (GB) | Ten times (GB) |\n|---|--:|--:|--:|--:|")
    with project_with("simulada") as project:
        jobs: dict[str, Callable[[int], Cost]] = {
            "vpa template, 15 years": lambda times: more_years(project, "vpa", simulate_samples.vpa, 15 * times),
            "length-model template, 12 years": lambda times: more_years(
                project, "length-model", simulate_samples.length_model, 12 * times
            ),
            "simulada, all its records": lambda times: more_records(project, times),
        }
        for name, job in jobs.items():
            usual, large = job(1), job(FACTOR)
            times = f"{usual.seconds / u:.1f} | {large.seconds / u:.1f}"
            print(f"| {name} | {times} | {usual.gigabytes:.2f} | {large.gigabytes:.2f} |", flush=True)


if __name__ == "__main__":
    main()
