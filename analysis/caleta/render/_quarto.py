"""Typeset with an installed Quarto."""

import shutil
import subprocess
import sys
from pathlib import Path

from caleta._project import MAIN_FILE, Project
from caleta.errors import InputError
from caleta.render._document import Document
from caleta.render._options import Options, find_quarto

_FORMATS = {"pdf": "fip-typst", "html": "fip-html", "docx": "fip-docx"}


def typeset_chapter(document: Document, target: str, options: Options, scratch: Path) -> bytes:
    """Quarto renders only the files that a project lists, so a chapter, its cells already run, gets a project."""
    original, project = document.project, Project(scratch / f"chapter-{target}")
    folder = project.root / document.folder.relative_to(original.root)
    shutil.copytree(document.folder, folder)
    shutil.copytree(original.format_folder, project.format_folder)
    shutil.copy(original.root / "_quarto.yml", project.root)
    (folder / MAIN_FILE).write_text(document.markdown(target), encoding="utf-8")
    return typeset(project, folder, target, options, project.root / "output")


def typeset(project: Project, folder: Path, target: str, options: Options, scratch: Path) -> bytes:
    """Quarto runs the cells again, with this Python and the warm cache."""
    main, output = (folder / MAIN_FILE).relative_to(project.root), scratch / target
    done = subprocess.run(
        [
            str(find_quarto()),
            "render",
            main,
            "--to",
            _FORMATS[target],
            "--output-dir",
            output.relative_to(project.root),
        ],
        capture_output=True,
        cwd=project.root,
        env=options.environment() | {"QUARTO_PYTHON": sys.executable},
        check=False,
    )
    if done.returncode:
        last_lines = done.stderr.decode(errors="replace").partition("Stack trace")[0].strip().splitlines()[-20:]
        raise InputError("\n".join([f"{main.as_posix()}: Quarto failed:", *last_lines]))
    return (output / main).with_suffix(f".{target}").read_bytes()
