"""A stock's data folder, as one run sees it."""

from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import dataclass, field
from pathlib import Path

from caleta._opened import accounted_for
from caleta._sources import digest
from caleta.errors import InputError
from caleta.inputs._limits import MOST_BYTES, check_bytes


@dataclass(frozen=True)
class DataFolder:
    """Each file is read once, so that what was hashed is what was computed from.

    ``on_read`` hears of every name asked for, absent files too: a file that appears later can change a result.
    """

    path: Path
    label: str
    on_read: Callable[[str], None] | None = None
    _files: dict[str, tuple[bytes, str] | None] = field(default_factory=dict, repr=False)

    def read(self, name: str) -> bytes | None:
        if self.on_read:
            self.on_read(name)
        file = self._load(name)
        return file[0] if file else None

    def digest(self, name: str) -> str | None:
        file = self._load(name)
        return file[1] if file else None

    def digests(self) -> dict[Path, str | None]:
        """Of every file asked for so far."""
        return {self.path / name: self.digest(name) for name in self._files}

    def display(self, name: str) -> str:
        return f"{self.label}/{name}"

    def _load(self, name: str) -> tuple[bytes, str] | None:
        if name not in self._files:
            try:
                check_bytes(self.display(name), (self.path / name).stat().st_size, MOST_BYTES)
                with accounted_for() if self.on_read else nullcontext():
                    content = (self.path / name).read_bytes()
                self._files[name] = content, digest(content)
            except FileNotFoundError:
                self._files[name] = None
            except OSError as error:
                raise InputError(f"{self.display(name)}: cannot be read ({error.strerror}).") from None
        return self._files[name]
