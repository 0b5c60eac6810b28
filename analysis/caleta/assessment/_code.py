"""A report's Python modules, and the fingerprint of all the code behind its results."""

import importlib
import platform
import sys
from dataclasses import dataclass
from functools import cache
from importlib.machinery import ModuleSpec
from importlib.util import module_from_spec
from pathlib import Path
from types import ModuleType

from caleta import _sources
from caleta._opened import accounted_for, files_opened
from caleta.assessment._imports import imported_modules, installation
from caleta.inputs._folder import DataFolder

PACKAGE_FOLDER = Path(_sources.__file__).resolve().parent
_LIBRARIES = (
    *("babel", "basemap-data", "caleta", "casadi", "charset-normalizer", "matplotlib", "numpy", "pandas"),
    *("pypandoc-binary", "python-calamine", "scipy", "statsmodels", "typst"),
)
# The versions cover these. With importlib, a report could import anything unseen.
_VERSIONED = {*_LIBRARIES, "mpl_toolkits", *sys.stdlib_module_names} - {"importlib"}
_READS_FILES_ON_IMPORT: set[str] = set()


@cache
def versions() -> dict[str, str | None]:
    from importlib.metadata import PackageNotFoundError, version

    def installed(name: str) -> str | None:
        try:
            return version(name)
        except PackageNotFoundError:
            return None

    with accounted_for():
        return {"python": platform.python_version()} | {name: installed(name) for name in _LIBRARIES}


@dataclass(frozen=True)
class Code:
    """The digest of each source file that a report's results depend on, and one for all of them and the libraries."""

    folder: Path
    digests: dict[Path, str]
    fingerprint: str
    published: DataFolder
    """Holds the published.csv that the fingerprint covers, so that the table which compares with it can be cached."""
    imports: dict[str, str | None]
    """The installation of each other module that the report imports, or None where it has none."""

    @classmethod
    def read(cls, folder: Path) -> "Code":
        files = [*sorted(PACKAGE_FOLDER.rglob("*.py")), *sorted(path.resolve() for path in folder.rglob("*.py"))]
        digests = {path: _sources.digest(path.read_bytes()) for path in files}
        published = DataFolder(folder, f"reports/{folder.name}")
        own = (path.read_bytes() for path in folder.rglob("*") if path.suffix in (".py", ".qmd") and path.is_file())
        imports = {name: installation(name) for name in sorted(imported_modules(own) - _VERSIONED)}
        covered = digests, published.digest("published.csv"), versions(), imports, platform.machine()
        return cls(folder, digests, _sources.digest(repr(covered).encode()), published, imports)

    def module(self, name: str) -> ModuleType:
        """Import one of the report's modules. Its neighbours are a relative import away."""
        # Each version of the code gets a package of its own, so a long-lived process never mixes two.
        package = f"caleta_report_{self.fingerprint[:16]}"
        if package not in sys.modules:
            spec = ModuleSpec(package, None, is_package=True)
            spec.submodule_search_locations = [str(self.folder)]
            sys.modules[package] = module_from_spec(spec)
            _sources.watch_package(package)
            importlib.invalidate_caches()
        with files_opened() as opened:
            module = importlib.import_module(f"{package}.{name}")
        if opened:
            _READS_FILES_ON_IMPORT.add(self.fingerprint)
        return module

    def is_running(self) -> bool:
        """False where the fingerprint misses what runs: a file edited since, or one that a module reads or imports."""
        return (
            self.fingerprint not in _READS_FILES_ON_IMPORT
            and all(self.imports.values())
            and all(_sources.LOADED.get(path, digest) == digest for path, digest in self.digests.items())
        )
