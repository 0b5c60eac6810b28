"""The format, examples and templates that come with a release, and a project's copy of the format."""

import json
from contextlib import suppress
from itertools import count
from pathlib import Path

from caleta._files import write_files
from caleta._sources import digest

FORMAT = "_extensions/fip"
_MANIFEST = "shipped.json"
_LEFTOVERS = (".*", "__pycache__", "*.quarto_ipynb*", "informe_files", "informe.typ")
_STYLES = ("style.css", "reference.docx")
"""An outdated one of these cannot break a build, so the user's version always stays."""


def shipped(name: str) -> Path:
    """A file or folder of the repository: beside the package in a wheel, and at the root of a checkout."""
    beside = Path(__file__).resolve().parents[1]
    return (beside / "caleta_shipped" if (beside / "caleta_shipped").is_dir() else beside.parent) / name


def read_folder(folder: Path) -> dict[str, bytes]:
    """Each file by its path from the folder, less what builds leave behind."""
    paths = (path.relative_to(folder) for path in sorted(folder.rglob("*")) if path.is_file())
    return {
        path.as_posix(): (folder / path).read_bytes()
        for path in paths
        if not any(Path(part).match(pattern) for part in path.parts for pattern in _LEFTOVERS)
    }


def format_files() -> dict[str, bytes]:
    """This release's format, with the list of digests by which a later one tells the user's edits."""
    files = read_folder(shipped(FORMAT))
    files.pop(_MANIFEST, None)
    digests = {name: _digest(content) for name, content in files.items()}
    return files and files | {_MANIFEST: (json.dumps(digests, indent=1) + "\n").encode()}


def refresh_format(folder: Path) -> list[str]:
    """Bring a project's copy of the format to this release, and say which edited files had to be set aside.

    An edit stays while releases leave its file alone. A copy with no list of digests is the user's own to keep.
    """
    if folder.is_dir() and not (folder / _MANIFEST).is_file():
        return []
    wanted, present = format_files(), read_folder(folder)
    if not wanted:
        return []
    before = _read_manifest(present.get(_MANIFEST, b"{}"))
    changed: dict[Path, bytes] = {}
    messages = []
    for name, content in wanted.items():
        if name in present:
            if _digest(content) in (_digest(present[name]), before.get(name)):
                continue
            if name != _MANIFEST and _digest(present[name]) != before.get(name):
                if name in _STYLES:
                    continue
                aside = next(own for number in count(1) if (own := f"{name}.edited-{number}") not in present)
                changed[folder / aside] = present[name]
                messages.append(f"{FORMAT}/{name}: this release changes it. Your edited version is now {aside}.")
        changed[folder / name] = content
    write_files(changed)
    for name in present.keys() - wanted.keys():
        if before.get(name) == _digest(present[name]):
            (folder / name).unlink(missing_ok=True)
    return messages


def _read_manifest(content: bytes) -> dict[str, str]:
    """Empty where a merge has damaged it: every file that differs then counts as edited, so none is lost."""
    with suppress(ValueError, TypeError):
        return dict(json.loads(content))
    return {}


def _digest(content: bytes) -> str:
    # Git on Windows changes line endings, which is not an edit.
    return digest(content.replace(b"\r\n", b"\n"))
