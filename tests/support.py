"""What tests share: reference cases, throwaway projects, and readers of the output."""

import html
import io
import json
import os
import re
import shutil
import subprocess
import sys
import zipfile
from contextlib import chdir, redirect_stderr, redirect_stdout
from dataclasses import dataclass
from pathlib import Path

import pandas as pd
import pypdfium2
import pytest

from caleta.cli import main

ROOT = Path(__file__).resolve().parents[1]
TOY = Path(__file__).parent / "toy"


@dataclass(frozen=True)
class Reference:
    """A case of other people's data with known answers, read in place."""

    folder: Path

    def table(self, name):
        return pd.read_csv(self.folder / f"{name}.csv")

    @property
    def parameters(self):
        return self.table("parameters").set_index("name")["value"]

    def check(self, computed, prefix=""):
        check_expected(self.table("expected"), computed, prefix)


def reference(case):
    if not os.environ.get("CALETA_REFERENCE"):
        pytest.skip("CALETA_REFERENCE does not name the folder of reference cases")
    return Reference(Path(os.environ["CALETA_REFERENCE"]) / case)


def expected(stock, name):
    """A table that the stock's published report prints, or check values for it."""
    return pd.read_csv(ROOT / "tests" / "reports" / "expected" / stock / f"{name}.csv")


def check_expected(table, computed, prefix=""):
    """Every row of a key, value, rel_tol table that starts with the prefix must be met by ``computed[key]``."""
    rows = table[table["key"].str.startswith(prefix)]
    assert len(rows) > 0
    for row in rows.itertuples():
        assert computed[row.key] == pytest.approx(row.value, rel=row.rel_tol, abs=0), row.key


def pdf_pages(path):
    """The text of each page, with white space folded and hyphenation undone."""
    with pypdfium2.PdfDocument(path) as pdf:
        texts = [page.get_textpage().get_text_range() for page in pdf]
    return [" ".join(text.translate(dict.fromkeys([0xFFFE, 0xAD, 2])).split()) for text in texts]


def marked_up_text(path):
    """What a reader sees of an HTML or Word file, with white space folded."""
    if path.suffix == ".docx":
        with zipfile.ZipFile(path) as archive:
            markup = archive.read("word/document.xml").decode()
    else:
        markup = re.sub(r"<(script|style)\b.*?</\1>", "", path.read_text(encoding="utf-8"), flags=re.DOTALL)
    return " ".join(html.unescape(re.sub(r"<[^>]*>", "", markup)).split())


@dataclass(frozen=True)
class Outcome:
    status: int
    output: str
    errors: str


class Sandbox:
    """A project that a test may change."""

    def __init__(self, root):
        self.root = root
        shutil.copytree(ROOT / "_extensions", root / "_extensions")
        shutil.copy(ROOT / "_quarto.yml", root)

    def add(self, stock):
        """Copy in a shipped report."""
        for folder in ("reports", "data"):
            shutil.copytree(ROOT / folder / stock, self.root / folder / stock)
        return self

    def add_toy(self):
        shutil.copytree(TOY / "report", self.root / "reports" / "toy")
        shutil.copytree(TOY / "data", self.root / "data" / "toy")
        return self

    def write(self, name, text):
        (self.root / name).write_text(text, encoding="utf-8")

    def edit(self, name, old, new):
        """Replace text, and put the file's times back so that nothing can rely on them."""
        path = self.root / name
        before, text = path.stat(), path.read_text(encoding="utf-8")
        assert old in text
        path.write_text(text.replace(old, new), encoding="utf-8")
        os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))

    def run(self, *arguments):
        """The command, in this process."""
        output, errors = io.StringIO(), io.StringIO()
        with chdir(self.root), redirect_stdout(output), redirect_stderr(errors), pytest.raises(SystemExit) as stopped:
            main([str(argument) for argument in arguments])
        return Outcome(stopped.value.code, output.getvalue(), errors.getvalue())

    def run_apart(self, *arguments, **environment):
        """The command, in a process of its own."""
        command = [sys.executable, "-m", "caleta.cli", *map(str, arguments)]
        done = subprocess.run(
            command, cwd=self.root, env=os.environ | environment, capture_output=True, encoding="utf-8"
        )
        return Outcome(done.returncode, done.stdout, done.stderr)

    def build(self, stock, *arguments):
        """Build with the embedded engine, expecting success, and give the output folder."""
        outcome = self.run("build", stock, "--engine", "embedded", *arguments)
        assert outcome.status == 0, outcome.errors
        return self.root / "_output" / stock

    def results(self, stock, *arguments):
        """The value of each result."""
        outcome = self.run("results", stock, "--json", *arguments)
        assert outcome.status == 0, outcome.errors
        return {key: result["value"] for key, result in json.loads(outcome.output)["results"].items()}
