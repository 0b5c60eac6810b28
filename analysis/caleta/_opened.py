"""Notice the files that code opens behind Caleta's back, since nothing that depends on them may be cached."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path
from types import FrameType
from typing import Any

_listeners: ContextVar[tuple[set[Path], ...]] = ContextVar("listeners", default=())


@contextmanager
def files_opened() -> Iterator[set[Path]]:
    """Gives the files read and folders listed meanwhile, apart from code and what is installed."""
    _listen()
    opened: set[Path] = set()
    token = _listeners.set((*_listeners.get(), opened))
    try:
        yield opened
    finally:
        _listeners.reset(token)


@contextmanager
def accounted_for() -> Iterator[None]:
    """What is opened meanwhile is tracked by other means."""
    token = _listeners.set(())
    try:
        yield
    finally:
        _listeners.reset(token)


@cache
def _listen() -> None:
    system = ["/proc", "/sys", "/dev", "/usr/share", "/usr/local/share", "/etc", str(Path(__file__).parent)]
    installed = [Path(folder).resolve() for folder in (sys.prefix, sys.base_prefix, *system)]

    def hear(event: str, arguments: tuple[Any, ...]) -> None:
        if event not in ("open", "os.listdir", "os.scandir") or not _listeners.get() or isinstance(arguments[0], int):
            return
        if (event == "open" and arguments[2] & (os.O_WRONLY | os.O_CREAT)) or _is_loading_library():
            return
        path = Path(os.fsdecode(arguments[0] or ".")).resolve()
        if not any(map(path.is_relative_to, installed)):
            for opened in _listeners.get():
                opened.add(path)

    sys.addaudithook(hear)


def _is_loading_library() -> bool:
    """Whether the access is Python's own import of a module, or a library setting itself up as it is imported."""
    frame: FrameType | None = sys._getframe(2)
    while frame and not frame.f_code.co_filename.startswith(("<frozen importlib", "<frozen zipimport")):
        module = frame.f_globals.get("__name__", "")
        if module.startswith(("caleta", "__main__")) and module != "caleta._sources":
            return False
        frame = frame.f_back
    return frame is not None
