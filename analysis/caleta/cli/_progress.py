"""Tell the user what a long piece of work is doing."""

import multiprocessing
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_SECONDS_BETWEEN_LINES = 5


@contextmanager
def show_progress(stock: str) -> Iterator[Callable[[str], None]]:
    """Gives a function that takes the name of the work in hand: a spinner on a terminal, else a line now and then."""
    # Spinners of several processes would overwrite one another.
    if sys.stderr.isatty() and not multiprocessing.parent_process():
        from rich.console import Console
        from rich.text import Text

        with Console(stderr=True).status(stock) as status:
            yield lambda work: status.update(Text(f"{stock}: {work}", no_wrap=True))
        return

    started, finished, in_hand = time.monotonic(), threading.Event(), ["starting"]

    def log() -> None:
        while not finished.wait(_SECONDS_BETWEEN_LINES):
            print(f"{stock}: {in_hand[-1]} ({time.monotonic() - started:.0f} s)", file=sys.stderr, flush=True)

    threading.Thread(target=log, daemon=True).start()
    try:
        yield in_hand.append
    finally:
        finished.set()
