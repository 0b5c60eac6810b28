"""Real Quarto must give the pages of the embedded engine."""

import os
import subprocess
import sys

import pytest

from caleta.render._quarto import find_quarto
from support import pdf_pages

pytestmark = pytest.mark.skipif(not find_quarto(), reason="Quarto is not installed (put it on PATH or in QUARTO_PATH)")


def test_both_ways_of_running_quarto_give_the_embedded_pages(sandbox):
    embedded = pdf_pages(sandbox.add("centolla").build("centolla") / "informe.pdf")

    outcome = sandbox.run("build", "centolla", "--engine", "quarto", "--output", "second", "--to", "pdf,html,docx")
    assert outcome.status == 0, outcome.errors
    assert pdf_pages(sandbox.root / "second/centolla/informe.pdf") == embedded

    subprocess.run(
        [find_quarto(), "render"], cwd=sandbox.root, env=os.environ | {"QUARTO_PYTHON": sys.executable}, check=True
    )
    assert pdf_pages(sandbox.root / "_output-quarto/reports/centolla/informe.pdf") == embedded


def test_overrides_reach_the_cells_that_quarto_runs(toy):
    assert toy.run("build", "toy", "--engine", "quarto", "--to", "pdf", "--set", "harvest_rate=0.3").status == 0
    assert "La cuota es de 600 t" in " ".join(pdf_pages(toy.root / "_output/toy/informe.pdf"))


def test_a_chapter_has_the_same_pages_under_quarto(toy):
    embedded = pdf_pages(toy.build("toy", "--chapter", "resumen", "--set", "harvest_rate=0.3") / "resumen.pdf")
    options = ["--chapter", "resumen", "--set", "harvest_rate=0.3", "--to", "pdf", "--output", "second"]
    outcome = toy.run("build", "toy", "--engine", "quarto", *options)
    assert outcome.status == 0, outcome.errors
    assert pdf_pages(toy.root / "second/toy/resumen.pdf") == embedded
