"""A stock's data folder, as one run sees it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from caleta._sources import digest
from caleta.errors import InputError
from caleta.inputs._limits import MOST_BYTES, check_bytes


@dataclass
class DataFolder:
    """Each file is read once, so that what was hashed is what was computed from.

    ``on_read`` hears of every name asked for, absent files too: a file that appears later can change a result.
    """

    path: Path
    label: str
    on_read: Callable[[str], None] = lambda name: None
    is_loading: bool = False
    """True while this folder itself opens a file."""
    _files: dict[str, tuple[bytes, str] | None] = field(default_factory=dict, repr=False)

    def read(self, name: str) -> bytes | None:
        self.on_read(name)
        file = self._load(name)
        return file[0] if file else None

    def digest(self, name: str) -> str | None:
        file = self._load(name)
        return file[1] if file else None

    def display(self, name: str) -> str:
        return f"{self.label}/{name}"

    def _load(self, name: str) -> tuple[bytes, str] | None:
        if name not in self._files:
            self.is_loading = True
            try:
                check_bytes(self.display(name), (self.path / name).stat().st_size, MOST_BYTES)
                content = (self.path / name).read_bytes()
                self._files[name] = content, digest(content)
            except FileNotFoundError:
                self._files[name] = None
            except OSError as error:
                raise InputError(f"{self.display(name)}: cannot be read ({error.strerror}).") from None
            finally:
                self.is_loading = False
        return self._files[name]
