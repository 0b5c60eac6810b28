"""One zip from which anyone can rebuild a report."""

import io
import json
import os
import re
import sys
import tempfile
import zipfile
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from caleta import __version__
from caleta._project import Project
from caleta.assessment._code import PACKAGE_FOLDER, Code
from caleta.assessment._imports import imported_modules
from caleta.errors import InputError
from caleta.render._build import build
from caleta.render._options import Options
from caleta.render._source import read_source
from caleta.review._pins import pinned_versions, requirements

_LEFTOVERS = (".*", "~$*", "__pycache__", "*.quarto_ipynb*", "informe_files", "informe.typ")
_LIBRARY_FOLDERS = Path(sys.prefix), Path(sys.base_prefix)
_PICTURE = re.compile(r"!\[[^\]]*\]\(<?([^)>\"]+?)[>\s]*[)\"]")
_README = """\
# {title}

`informe.pdf`, `informe.html` and `results.json` are the author's. To rebuild them in `_output/{stock}/` and compare the
results, run this here, with Python {python}:

    python reproduce.py

It installs the libraries of `requirements.lock` and the Caleta of `analysis/` in `.venv`. Add `--no-install` to use the
libraries that your Python already has. **Building a report runs its code**: do it only if you trust its sender.

Then, with `.venv` activated:

    caleta explain {stock} KEY
    caleta build {stock} --chapter {chapter} --set NAME=VALUE
    caleta diff results.json _output/{stock}/{chapter}.results.json

The text and the assessment are in `reports/{stock}/`, and the data and parameters in `data/{stock}/`.
"""
_PYPROJECT = """\
[build-system]
requires = ["hatchling>=1.27"]
build-backend = "hatchling.build"

[project]
name = "caleta"
version = "{version}"
requires-python = ">=3.11"
dependencies = {dependencies}

[project.scripts]
caleta = "caleta.cli:main"

[tool.hatch.build.targets.wheel]
packages = ["analysis/caleta"]
"""


def bundle(
    project: Project, stock: str, output: Path, *, final: bool, progress: Callable[[str], None]
) -> tuple[bytes, list[str]]:
    """The zip for ``output``, and the warnings of the build. It builds afresh, so what it holds agrees."""
    with tempfile.TemporaryDirectory() as scratch:
        built = build(project, stock, Options(final=final), "embedded", Path(scratch), progress)
        files = {path.name: path.read_bytes() for path in built.files}
    results = json.loads(files["results.json"])

    progress("packing")
    _require_own_code(project, stock)
    folders = project.format_folder, project.report_folder(stock), project.data_folder(stock)
    sources = [project.root / "_quarto.yml", *(path for folder in folders for path in _files(folder))]
    sources += _linked(project, stock, results["inputs"])
    files |= {project.display(path): path.read_bytes() for path in sources if path != output}
    modules = imported_modules(content for name, content in files.items() if name.endswith((".py", ".qmd")))
    for path in _files(PACKAGE_FOLDER):
        files[f"analysis/caleta/{path.relative_to(PACKAGE_FOLDER).as_posix()}"] = path.read_bytes()
    files["reproduce.py"] = files["analysis/caleta/review/_reproduce.py"]

    chapter = "resultados" if "resultados" in results["chapters"] else "NAME"
    python = results["versions"]["python"].rpartition(".")[0]
    texts = {
        "README.md": _README.format(title=results["title"], stock=stock, python=python, chapter=chapter),
        "pyproject.toml": _PYPROJECT.format(version=__version__, dependencies=json.dumps(requirements("caleta"))),
        "requirements.lock": "\n".join(pinned_versions(modules)) + "\n",
    }
    return _zip(files | {name: text.encode() for name, text in texts.items()}), built.warnings


def _require_own_code(project: Project, stock: str) -> None:
    """The zip carries the report's folder and the names of libraries, so it would lack any other module."""
    folder = project.report_folder(stock)
    for name, installation in Code.read(folder).imports.items():
        file = None if installation else getattr(sys.modules.get(name), "__file__", None)
        if file and not any(
            Path(file).resolve().is_relative_to(home.resolve()) for home in (folder, *_LIBRARY_FOLDERS)
        ):
            raise InputError(
                f"{project.display(Path(file))}: the report imports this module, which a bundle would lack. "
                f"Move it into {project.display(folder)}."
            )


def _linked(project: Project, stock: str, inputs: Iterable[str]) -> list[Path]:
    """The files that the report names, some of which it may share with others from another folder."""
    folder = project.report_folder(stock)
    source = read_source(project, folder)
    bibliography = source.metadata.get("bibliography") or []
    names = [bibliography] if isinstance(bibliography, str) else list(bibliography)
    names += [name for block in source.blocks for name in _PICTURE.findall(block.text)]
    named = [*(folder / name for name in names), *(project.data_folder(stock) / name for name in inputs)]
    paths = {Path(os.path.normpath(path)) for path in (*named, *(block.path for block in source.blocks))}
    present = sorted(filter(os.path.isfile, paths))
    if outside := [path for path in present if not path.is_relative_to(project.root)]:
        raise InputError(f"{outside[0]}: the report uses this file, which is outside the project. Move it inside.")
    return present


def _files(folder: Path) -> Iterator[Path]:
    for parent, folders, names in os.walk(folder, followlinks=True):
        folders[:] = [name for name in folders if not any(map(Path(name).match, _LEFTOVERS))]
        paths = (Path(parent, name) for name in names)
        yield from (path for path in paths if path.is_file() and not any(map(path.match, _LEFTOVERS)))


def _zip(files: dict[str, bytes]) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name in sorted(files):
            # An entry made this way has a fixed date, so the same files give the same zip.
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, files[name], zipfile.ZIP_DEFLATED)
    return content.getvalue()
