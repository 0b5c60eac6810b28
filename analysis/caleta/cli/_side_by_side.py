"""Build several reports at once, each in a process."""

import multiprocessing
import os
from collections.abc import Iterator
from pathlib import Path

from caleta._project import Project
from caleta.cli._shared import working_on
from caleta.errors import InputError
from caleta.render._build import Built, build, reuse
from caleta.render._options import Options


def build_all(
    project: Project, stocks: list[str], options: Options, engine: str, output: Path
) -> Iterator[tuple[str, Built | InputError]]:
    """Each report as it is finished. A fault in one does not stop the others."""
    waiting = []
    for stock in stocks:
        if built := reuse(project, stock, options, engine, output):
            yield stock, built
        else:
            waiting.append(stock)
    # Quarto keeps one state for the whole project, so its renders go one at a time.
    workers = min(len(waiting), _cores()) if engine == "embedded" else 1
    if workers <= 1:
        yield from (_build_one(project, stock, options, engine, output) for stock in waiting)
        return
    from concurrent.futures import ProcessPoolExecutor, as_completed

    # The longest first, so that no core is left with it at the end.
    waiting.sort(key=lambda stock: -sum(path.stat().st_size for path in project.report_folder(stock).glob("*.*")))
    pool = ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"))
    try:
        jobs = [pool.submit(_build_one, project, stock, options, engine, output) for stock in waiting]
        yield from (job.result() for job in as_completed(jobs))
    finally:
        pool.shutdown(cancel_futures=True)


def _build_one(
    project: Project, stock: str, options: Options, engine: str, output: Path
) -> tuple[str, Built | InputError]:
    try:
        with working_on(project, stock) as progress:
            return stock, build(project, stock, options, engine, output, progress)
    except InputError as error:
        return stock, error


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
