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

PACKAGE_FOLDER = Path(_sources.__file__).resolve().parent
_LIBRARIES = (
    *("babel", "caleta", "casadi", "charset-normalizer", "matplotlib", "numpy", "pandas"),
    *("pypandoc-binary", "python-calamine", "scipy", "statsmodels", "typst"),
)


@cache
def versions() -> dict[str, str | None]:
    from importlib.metadata import PackageNotFoundError, version

    def installed(name: str) -> str | None:
        try:
            return version(name)
        except PackageNotFoundError:
            return None

    return {"python": platform.python_version()} | {name: installed(name) for name in _LIBRARIES}


@dataclass(frozen=True)
class Code:
    """The digest of each source file that a report's results depend on, and one for all of them and the libraries."""

    folder: Path
    digests: dict[Path, str]
    fingerprint: str

    @classmethod
    def read(cls, folder: Path) -> "Code":
        files = [*sorted(PACKAGE_FOLDER.rglob("*.py")), *sorted(folder.rglob("*.py"))]
        digests = {path.resolve(): _sources.digest(path.read_bytes()) for path in files}
        return cls(folder, digests, _sources.digest(repr((digests, versions(), platform.machine())).encode()))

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
        return importlib.import_module(f"{package}.{name}")

    def is_running(self) -> bool:
        """False where this process imported another version of one of the files."""
        return all(_sources.LOADED.get(path, digest) == digest for path, digest in self.digests.items())
