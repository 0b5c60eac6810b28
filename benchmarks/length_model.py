"""Time the length model: sardina's first fit, its further refits, and a simulated stock at growing lengths of series.

    python benchmarks/length_model.py

Times are of CPU, in units of U: that of importing pandas, SciPy and pyplot in a new process. Exits with 1 if a target
is missed. Not for Windows.
"""

import os
import resource
import statistics
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
IMPORTS = "import pandas, scipy.optimize, scipy.stats, matplotlib.pyplot"
FIRST_FIT, REFIT = 0.4, 0.02


def unit() -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run([sys.executable, "-c", IMPORTS], check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def seconds(job: partial) -> float:
    start = time.process_time()
    job()
    return time.process_time() - start


def main() -> int:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    sys.path.insert(0, str(ROOT / "tests"))
    # Importing the simulator loads SciPy, which U stands for. CasADi's import counts towards the first fit.
    from caleta import open_run
    from caleta.assessment.chains.length_model import fit, inputs, options
    from caleta.models.length_model import fit_length_model
    from length_stock import OPTIONS, simulate

    run = open_run("sardina", project=ROOT, cache=False)
    sardina = partial(fit_length_model, inputs.model_data(run), options.model_options(run))
    first = seconds(partial(sardina, {"beta": 0.2}))
    refit = statistics.median(seconds(partial(sardina, {"beta": beta})) for beta in 4 * fit.BETA_STARTS)
    u = statistics.median(unit() for _ in range(3))
    print(f"U = {u:.2f} s")
    print(f"First fit, with construction and Hessian: {first / u:.3f} U (target {FIRST_FIT})")
    print(f"Each refit from a cold start, with Hessian: {refit / u:.4f} U (target {REFIT})")
    for years in (8, 20, 40, 80):
        job = partial(fit_length_model, simulate(1, years).data, OPTIONS)
        print(f"Simulated stock, {years} years: first fit {seconds(job) / u:.3f} U, refit {seconds(job) / u:.3f} U")
    return int(first > FIRST_FIT * u or refit > REFIT * u)


if __name__ == "__main__":
    sys.exit(main())
