"""``caleta new``. docs/projects.md describes how the templates are written."""

import re
from datetime import date
from enum import StrEnum
from typing import Annotated

import typer

from caleta._files import write_files
from caleta._project import Project
from caleta._shipped import read_folder, shipped
from caleta.errors import InputError

_STOCK = re.compile(r"[^\W_][\w-]{0,59}")
_PARTS = "parts.qmd"
_PART_HEADING = re.compile(r"^@@ (\w+)\n", re.MULTILINE)
_SLOT = re.compile(r"@@(\w+)@@")
_WORDINGS = re.compile(r"<<(?P<es>.*?)\n?\|\|(?P<en>.*?)>>", re.DOTALL)


class Method(StrEnum):
    LENGTH_COHORT = "length-cohort"
    VPA = "vpa"
    LENGTH_MODEL = "length-model"
    SWEPT_AREA = "swept-area"


class Language(StrEnum):
    SPANISH = "es"
    ENGLISH = "en"


def new(
    stock: Annotated[str, typer.Argument(metavar="STOCK", help="A name for its folders, such as merluza-sur.")],
    method: Annotated[Method, typer.Option(help="The assessment method.")],
    lang: Annotated[Language, typer.Option(help="The report's language.")] = Language.SPANISH,
) -> None:
    """Add a report from a template, with simulated sample data. It never overwrites a file."""
    from caleta.assessment.chains.sample_data import _FILE, _describe

    project = Project.find()
    if not _STOCK.fullmatch(stock):
        raise InputError(
            f"'{stock}' cannot name a stock: expected up to 60 letters, digits, - and _, as in merluza-sur."
        )
    if not shipped("templates").is_dir():
        raise InputError("This copy of Caleta holds no templates. Install a release to add a report.")
    report, data = project.root / "reports" / stock, project.data_folder(stock)
    if report.exists():
        raise InputError(f"reports/{stock} exists already, and Caleta never overwrites it. Choose another name.")

    texts = _assemble(method, lang, stock)
    sample = {name.removeprefix("data/"): texts.pop(name) for name in list(texts) if name.startswith("data/")}
    files = {report / name: text for name, text in texts.items()}
    # Sample files must never mix with data that the user has brought.
    has_data = data.is_dir() and any(data.iterdir())
    if not has_data:
        files |= {data / name: text for name, text in (sample | {_FILE: _describe(sample)}).items()}
    # With a byte-order mark, Excel shows the accents of a table.
    write_files(
        {
            path: text.encode("utf-8" if text.isascii() or path.suffix != ".csv" else "utf-8-sig")
            for path, text in files.items()
        }
    )
    inputs = "is left as it was" if has_data else "holds simulated sample data, to replace with yours"
    typer.echo(
        f"Added reports/{stock}. data/{stock} {inputs}; reports/{stock}/README.md describes its tables. Now run:\n"
        f"  caleta build {stock}"
    )


def _assemble(method: str, language: str, stock: str) -> dict[str, str]:
    """The common files and the method's own, with their slots filled and in one language."""
    files = read_folder(shipped("templates/common")) | read_folder(shipped(f"templates/{method}"))
    texts = {name: content.decode().replace("\r\n", "\n") for name, content in files.items()}
    _, *pieces = _PART_HEADING.split(texts.pop(_PARTS))
    slots = {name: text.strip("\n") for name, text in zip(pieces[::2], pieces[1::2], strict=True)}
    slots |= {"stock": stock, "name": re.sub("[-_]+", " ", stock), "date": date.today().isoformat()}

    def fill(text: str) -> str:
        return _SLOT.sub(lambda found: fill(slots[found[1]]), text)

    def translate(text: str) -> str:
        return _WORDINGS.sub(lambda found: found[language], text)

    return {name: re.sub(r"\n+\Z", "\n", translate(fill(text))) for name, text in texts.items()}
