"""Time calculations inside one process: ``python -m benchmarks.fits``. Exits with 1 if a target is missed."""

import os
import sys
import time
from collections.abc import Callable
from functools import partial
from importlib import import_module
from statistics import median

from benchmarks.measure import ROOT, report, unit


def seconds(job: Callable[[], object]) -> float:
    start = time.perf_counter()
    job()
    return time.perf_counter() - start


def main() -> int:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # U stands for these imports. That of CasADi counts towards the first fit.
    import_module("scipy.stats")
    from caleta import open_run
    from caleta.assessment.chains._length_model import fit, inputs, options
    from caleta.models.length_model import fit_length_model

    u = unit()
    centolla = open_run("centolla", project=ROOT, cache=False)
    for key in ("tb.f01", "m.selected"):
        centolla[key]
    draws = seconds(lambda: centolla["mc.cba_f01_t.median"])

    run = open_run("sardina", project=ROOT, cache=False)
    sardina = partial(fit_length_model, inputs.model_data(run), options.model_options(run))
    first = seconds(partial(sardina, {"beta": 0.2}))
    refit = median(seconds(partial(sardina, {"beta": beta})) for beta in 4 * fit.BETA_STARTS)
    rows = [
        ("Centolla's Monte Carlo, 10,000 draws", draws, 0.1),
        ("Sardina's fit from one start, with construction and Hessian", first, 0.4),
        ("Each further refit, from a cold start, with Hessian", refit, 0.02),
    ]
    return int(not report(rows, u))


if __name__ == "__main__":
    sys.exit(main())
