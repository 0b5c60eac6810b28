"""Hand back the last build where nothing that went into it has changed. This imports nothing heavy."""

import pickle
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from caleta._project import Project
from caleta._shipped import FORMAT, shipped
from caleta._sources import digest
from caleta.assessment._cache import Cache
from caleta.assessment._code import Code
from caleta.render._options import Options


@dataclass(frozen=True)
class Output:
    """The content of each file, by name, and what the user should be told."""

    files: dict[str, bytes]
    warnings: list[str]


class LastBuild:
    """One entry for each set of options. Make it before the build reads anything."""

    def __init__(self, project: Project, stock: str, options: Options) -> None:
        self._folders = project.report_folder(stock), project.format_folder, shipped(FORMAT)
        self._code = Code.read(self._folders[0])
        self._store = Cache(project.cache_folder(stock, self._code.fingerprint))
        self._key = repr(options)
        self._sources = self._read_sources()

    def find(self) -> Output | None:
        if entry := self._store.get(self._key):
            sources, inputs, output = pickle.loads(entry)
            if sources == self._sources and inputs == _digests(inputs):
                return output
        return None

    def keep(self, output: Output, inputs: dict[Path, str | None], opened: Iterable[Path]) -> None:
        """``inputs`` are the data files asked for, absent ones too; ``opened`` is whatever else the build read."""
        is_covered = all(any(path.is_relative_to(folder.resolve()) for folder in self._folders) for path in opened)
        if is_covered and self._sources == self._read_sources() and self._code.is_running():
            self._store.put(self._key, pickle.dumps((self._sources, inputs, output)))

    def _read_sources(self) -> dict[Path, str | None]:
        return _digests(
            path for folder in self._folders for path in folder.rglob("*") if "__pycache__" not in path.parts
        )


def _digests(paths: Iterable[Path]) -> dict[Path, str | None]:
    def read(path: Path) -> str | None:
        try:
            return digest(path.read_bytes())
        except FileNotFoundError:
            return None
        except OSError:
            return "unreadable"

    return {path: read(path) for path in paths}
