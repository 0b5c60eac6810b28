"""The embedded engine: pandoc with the format's filter, then Typst. Both come as wheels."""

import json
import os
import subprocess
import tempfile
from dataclasses import dataclass, replace
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from caleta._project import Project
from caleta.errors import InputError
from caleta.render._document import Document
from caleta.render._draft import lighten
from caleta.render._options import Options
from caleta.render._payloads import Payloads

# Under another locale pandoc cannot open a path with accents, and Lua may take parts of a letter for spaces.
_LOCALE = {"LC_ALL": "C.UTF-8"}


@dataclass(frozen=True)
class Typeset:
    """One output file, and what the filter found in the document (see _extensions/fip/filters/fip.lua)."""

    content: bytes
    findings: dict[str, Any]


def typeset(document: Document, target: str, options: Options, scratch: Path) -> Typeset:
    fip, markdown, payloads = document.project.format_folder, document.markdown(target), Payloads()
    # Embedding takes a third of pandoc's time, and drawn figures are inside the text already.
    embedding = ["--embed-resources"] if target == "html" and document.links_files else []
    if target != "docx":
        markdown = payloads.take_rows(markdown if embedding else payloads.take_data(markdown))
    arguments = {
        "pdf": ["--to=typst", f"--template={fip / 'template.typ'}"],
        "html": ["--to=html", f"--template={fip / 'template.html'}", "--mathml", *embedding],
        "docx": ["--to=docx", f"--reference-doc={fip / 'reference.docx'}"],
    }[target]
    findings_file, rows_file = scratch / f"{target}.json", scratch / f"{target}-rows.json"
    rows_file.write_text(json.dumps(payloads.rows), encoding="utf-8")
    done = subprocess.run(
        [*_pandoc(), f"--lua-filter={fip / 'filters' / 'fip.lua'}", "--output=-", *arguments],
        input=markdown.encode(),
        capture_output=True,
        cwd=document.folder,
        env=replace(options, findings=str(findings_file), rows=str(rows_file)).environment() | _LOCALE,
        check=False,
    )
    findings = json.loads(findings_file.read_text(encoding="utf-8")) if findings_file.exists() else {}
    faults = [f"{document.locate(*fault['near'])}: {fault['message']}" for fault in findings.get("faults", [])]
    if faults:
        raise InputError("\n".join(faults))
    # Pandoc only warns of a formula or picture that it cannot read, and prints it raw.
    if done.returncode or b"[WARNING]" in done.stderr:
        raise InputError(f"{document.project.display(document.folder)}: {done.stderr.decode(errors='replace').strip()}")
    if target == "pdf":
        return Typeset(_compile(document, *payloads.into_typst(done.stdout.decode())), findings)
    return Typeset(payloads.into_html(done.stdout.decode()).encode() if target == "html" else done.stdout, findings)


def examine(document: Document, options: Options) -> dict[str, Any]:
    """What the filter finds when asked for an audit."""
    with tempfile.TemporaryDirectory() as scratch:
        return typeset(document, "html", replace(options, audit=True), Path(scratch)).findings


def convert_passage(project: Project, folder: Path, markdown: str, target: str) -> str:
    """Part of a report for a notebook: an output in ``html``, or else the Markdown of a cell."""
    writer = ["--to=html", "--mathml"] if target == "html" else ["--to=commonmark+tex_math_dollars+pipe_tables"]
    lua = project.format_folder / "filters" / "notebook.lua"
    command = [*_pandoc(), f"--lua-filter={lua}", *writer]
    done = subprocess.run(
        command,
        input=lighten(markdown, "ipynb").encode(),
        capture_output=True,
        cwd=folder,
        env=os.environ | _LOCALE,
        check=False,
    )
    if done.returncode:
        raise InputError(f"{project.display(folder)}: {done.stderr.decode(errors='replace').strip()}")
    return done.stdout.decode()


def _pandoc() -> list[str]:
    """The wheel's own binary, whatever else is installed, so that every machine gives the same pages."""
    package = find_spec("pypandoc")
    assert package and package.origin
    binary = Path(package.origin).parent / "files" / ("pandoc.exe" if os.name == "nt" else "pandoc")
    # With example lists, a line that starts "@fig-x." would be an item and not a reference.
    return [str(binary), "--from=markdown-example_lists", "--wrap=none", "--eol=lf"]


def _compile(document: Document, source: str, pictures: dict[str, str]) -> bytes:
    import typst

    try:
        compiler = typst.Compiler(root=document.folder, ignore_system_fonts=True)
        content = compiler.compile(source.encode(), format="pdf", sys_inputs=pictures)
    except typst.TypstError as error:
        raise InputError(f"{document.project.display(document.folder)}: Typst failed: {error.diagnostic}") from None
    assert isinstance(content, bytes)
    return content
