"""Where things are in a project."""

from dataclasses import dataclass
from pathlib import Path

from caleta.errors import InputError, suggest

MAIN_FILE = "informe.qmd"


@dataclass(frozen=True)
class Project:
    root: Path

    @classmethod
    def find(cls, start: Path | None = None) -> "Project":
        """The project that holds ``start``, by default the working folder."""
        start = (start or Path.cwd()).resolve()
        for folder in (start, *start.parents):
            if (folder / "_quarto.yml").is_file():
                return cls(folder)
        raise InputError(f"{start} is not inside a Caleta project: no folder above it holds a _quarto.yml.")

    @property
    def format_folder(self) -> Path:
        return self.root / "_extensions" / "fip"

    @property
    def scratch(self) -> Path:
        """Holds the cache and the builds in progress. It can be deleted at any time."""
        return self.root / ".caleta"

    def cache_folder(self, stock: str, fingerprint: str) -> Path:
        return self.scratch / "cache" / stock / fingerprint[:32]

    def stocks(self) -> list[str]:
        return sorted(path.parent.name for path in self.root.glob("reports/*/assessment.py"))

    def report_folder(self, stock: str) -> Path:
        folder = self.root / "reports" / stock
        if folder.name != stock or not (folder / "assessment.py").is_file():
            raise InputError(f"There is no reports/{stock}/assessment.py.{suggest(stock, self.stocks())}")
        return folder

    def data_folder(self, stock: str) -> Path:
        return self.root / "data" / stock

    def display(self, path: Path) -> str:
        """A path as messages show it: from the project's root where it lies inside."""
        return path.relative_to(self.root).as_posix() if path.is_relative_to(self.root) else str(path)
