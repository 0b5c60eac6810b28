"""``python -m reports.simulada.recovery`` assesses many simulated stocks, and says how near the truth they come."""

import argparse
from pathlib import Path
from tempfile import TemporaryDirectory

import pandas as pd

from caleta import open_run
from caleta.fitting.estimate import critical_value

from .generator import write
from .truth import comparison


def assess(seed: int) -> pd.DataFrame:
    folder = Path(__file__).parent
    with TemporaryDirectory() as data:
        write(Path(data), seed)
        run = open_run(folder.name, project=folder, data=data, cache=False)
        table = comparison(run)
        return table.assign(seed=seed, beyond=table["z"].abs() > run["truth.limit"])


def summarise(rows: pd.DataFrame) -> pd.DataFrame:
    per_cent = 100 * pd.DataFrame(
        {"mean_error": rows["error"], "mean_cv": rows["cv"], "covered": rows["z"].abs() <= critical_value(0.95)}
    )
    quantity = rows.index.str.partition("[").get_level_values(0)
    table = per_cent.groupby(quantity, sort=False).mean().round(1).add_suffix("_pct")
    return table.assign(beyond_limit=rows["beyond"].groupby(quantity).sum())


if __name__ == "__main__":
    parser = argparse.ArgumentParser("python -m reports.simulada.recovery", description=__doc__)
    parser.add_argument("--stocks", type=int, default=20, help="seeds from 101 on; default: %(default)s")
    stocks = max(parser.parse_args().stocks, 1)
    found = pd.concat(assess(seed) for seed in range(101, 101 + stocks))
    print(summarise(found).to_string())
    print(f"{found.loc[found['beyond'], 'seed'].nunique()} of {stocks} stocks have an estimate beyond the limit.")
