"""``python -m reports.simulada.targets`` writes published.csv, from which ``caleta verify`` takes its targets.

Each target is a true value. Its tolerance is the estimate's own CV times ``truth.limit``, which depends on the number
of targets alone: how far an estimate lies from the truth plays no part.
"""

from pathlib import Path

import pandas as pd

from caleta import Run, open_run

from .truth import comparison
from .words import QUANTITIES, TRUE_SERIES


def targets(run: Run) -> pd.DataFrame:
    table = comparison(run)
    units = [(QUANTITIES.get(key) or TRUE_SERIES[key.partition("[")[0]])[1] for key in table.index]
    return pd.DataFrame(
        {
            "key": table.index,
            "published": table["true"].map("{:.6g}".format),
            "unit": units,
            "where": "simulated truth",
            "status": "close",
            "rel_tol": (run["truth.limit"] * table["cv"]).map("{:.3g}".format),
            "reproduced": "",
        }
    )


if __name__ == "__main__":
    folder = Path(__file__).parent
    found = targets(open_run(folder.name, project=folder, cache=False))
    found.to_csv(folder / "published.csv", index=False, lineterminator="\n")
    print(f"Wrote {len(found)} targets to {folder / 'published.csv'}")
