"""A store of bytes on disk, in which a damaged entry is an absent one."""

import shutil
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from caleta._files import write_together
from caleta._opened import accounted_for
from caleta._sources import digest

_VERSIONS_KEPT = 3


@dataclass(frozen=True)
class Cache:
    """The entries of one version of the code. Folders beside ``folder`` hold those of other versions."""

    folder: Path

    def get(self, key: str) -> bytes | None:
        try:
            with accounted_for():
                check, _, content = self._path(key).read_bytes().partition(b"\n")
        except OSError:
            return None
        return content if check == self._check(key, content) else None

    def put(self, key: str, content: bytes) -> None:
        # A full or read-only disk costs speed, not the result.
        with suppress(OSError), accounted_for():
            if not self.folder.exists():
                self._drop_old_versions()
            write_together({self._path(key): self._check(key, content) + b"\n" + content})

    def _path(self, key: str) -> Path:
        return self.folder / digest(key.encode())[:32]

    def _check(self, key: str, content: bytes) -> bytes:
        return digest(f"{self.folder.name}{key}".encode() + content).encode()

    def _drop_old_versions(self) -> None:
        newest_first = sorted(self.folder.parent.glob("*"), key=lambda path: -path.stat().st_mtime)
        for folder in newest_first[_VERSIONS_KEPT - 1 :]:
            shutil.rmtree(folder, ignore_errors=True)
