"""The options of one build. Cells run by Quarto and the format's filter receive them through the environment."""

import json
import os
import shutil
from dataclasses import asdict, dataclass, field
from pathlib import Path

from caleta.errors import InputError

VARIABLE = "CALETA_BUILD"
FORMATS = ("pdf", "html", "docx", "ipynb")


@dataclass(frozen=True)
class Options:
    """``data`` and ``against`` are absolute paths.

    ``findings`` names the file where the filter lists what it found, and ``rows`` the one with ``Payloads.rows``.
    """

    formats: tuple[str, ...] = ("pdf", "html")
    data: str | None = None
    overrides: dict[str, str] = field(default_factory=dict)
    cache: bool = True
    final: bool = False
    chapter: str | None = None
    against: str | None = None
    findings: str | None = None
    rows: str | None = None
    audit: bool = False
    sample: bool = False

    def environment(self) -> dict[str, str]:
        given = {name: value for name, value in asdict(self).items() if value is not None}
        return {**os.environ, VARIABLE: json.dumps(given)}

    @classmethod
    def from_environment(cls) -> "Options":
        if VARIABLE in os.environ:
            return cls(**json.loads(os.environ[VARIABLE]))
        # Plain `quarto render` says in a file which format it is running the cells for.
        if information := os.environ.get("QUARTO_EXECUTE_INFO"):
            target = json.loads(Path(information).read_text(encoding="utf-8"))["format"]["identifier"]["base-format"]
            return cls(formats=("docx",)) if target == "docx" else cls()
        return cls()


def find_quarto() -> str | None:
    return shutil.which(os.environ.get("QUARTO_PATH") or "quarto")


def choose_engine(engine: str) -> str:
    if engine == "quarto" and not find_quarto():
        raise InputError("--engine quarto: Quarto is not installed. Install it, or use --engine embedded.")
    return engine if engine != "auto" else "quarto" if find_quarto() else "embedded"
