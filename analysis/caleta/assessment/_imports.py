"""The modules that a report imports from outside its folder, and what identifies their code."""

import re
from collections.abc import Iterable, Mapping
from functools import cache
from importlib.machinery import PathFinder
from pathlib import Path

from caleta._opened import accounted_for
from caleta._sources import digest

# Chapters are not Python and a module may not parse, so this reads text. A false match costs only the cache.
_IMPORT = re.compile(
    r"""(?:^|;|^[ \t]*(?:try|else|if\b.*):) [ \t]*
    (?: from[ \t]+(\w+)[\w.]*[ \t]+import\b | import[ \t]+([\w.,\ \t]+?) [ \t\r]* (?=[;\#]|$) )""",
    re.MULTILINE | re.VERBOSE,
)


def imported_modules(sources: Iterable[bytes]) -> set[str]:
    """The top-level names in the absolute imports of these modules or chapters."""
    texts = (re.sub(r"\\\r?\n", " ", source.decode("utf-8-sig", errors="replace")) for source in sources)
    found = (names for text in texts for names in _IMPORT.findall(text))
    return {name for single, several in found for name in re.findall(r"(?:^|,)\s*(\w+)", single or several)}


@cache
def installation(module: str) -> str | None:
    """A digest of the installer's record of a module's files. None for code that no installer copied into place."""
    from importlib import metadata

    with accounted_for():
        spec = PathFinder.find_spec(module)
        for name in _providers().get(module, []):
            installed = metadata.distribution(name)
            files = {Path(str(file.locate())) for file in installed.files or []}
            if spec and spec.origin and Path(spec.origin) in files and (record := installed.read_text("RECORD")):
                return digest(record.encode())
    return None


@cache
def _providers() -> Mapping[str, list[str]]:
    """Kept, since it reads the metadata of every installed distribution."""
    from importlib import metadata

    return metadata.packages_distributions()
