"""Import code by its content, and remember what was imported.

Python trusts bytecode when the source's size and time are unchanged, so an edit that keeps both would run old code and
store its results under the new code's hash.
"""

import hashlib
import sys
from collections.abc import Sequence
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from pathlib import Path
from types import ModuleType

LOADED: dict[Path, str] = {}
"""SHA-256 of each watched source file, as it was when last imported."""


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


class _ContentLoader(SourceFileLoader):
    def path_stats(self, path: str) -> dict[str, int]:
        content = Path(path).read_bytes()
        LOADED[Path(path).resolve()] = content_digest = digest(content)
        return {"mtime": int(content_digest[:8], 16), "size": len(content)}


class _ContentFinder:
    def __init__(self, package: str) -> None:
        self.prefix = f"{package}."

    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        spec = PathFinder.find_spec(name, path) if name.startswith(self.prefix) else None
        if spec and isinstance(spec.loader, SourceFileLoader):
            spec.loader = _ContentLoader(name, spec.loader.path)
        return spec


def watch_package(package: str) -> None:
    """From now on, check the bytecode of this package's modules against their content."""
    sys.meta_path.insert(0, _ContentFinder(package))
