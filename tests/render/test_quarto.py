"""Real Quarto must give the pages of the embedded engine."""

import hashlib
import os
import subprocess
import sys

import pypdfium2
import pytest

from caleta.render._options import find_quarto
from support import ROOT, marked_up_text, pdf_pages

pytestmark = pytest.mark.skipif(not find_quarto(), reason="Quarto is not installed (put it on PATH or in QUARTO_PATH)")
REPORTS = sorted(path.parent.name for path in ROOT.glob("reports/*/assessment.py"))
METHODS = ["length-cohort", "vpa", "length-model", "swept-area"]


def pixels(path):
    with pypdfium2.PdfDocument(path) as pdf:
        return [hashlib.sha256(page.render(scale=0.75).buffer).hexdigest() for page in pdf]


def assert_same(folder, embedded):
    assert pdf_pages(folder / "informe.pdf") == pdf_pages(embedded / "informe.pdf")
    assert pixels(folder / "informe.pdf") == pixels(embedded / "informe.pdf")
    for name in ("informe.html", "informe.docx"):
        if (folder / name).exists():
            assert marked_up_text(folder / name).replace(" ", "") == marked_up_text(embedded / name).replace(" ", "")


@pytest.mark.parametrize("name", REPORTS + METHODS)
def test_both_ways_of_running_quarto_give_the_embedded_pages(sandbox, name):
    stock, formats = name if name in REPORTS else "nuevo", "pdf,html,docx" if name == "centolla" else "pdf,html"
    if name in REPORTS:
        sandbox.add(stock)
    else:
        assert sandbox.run("new", stock, "--method", name).status == 0
    embedded = sandbox.build(stock, "--to", formats)

    outcome = sandbox.run("build", stock, "--engine", "quarto", "--output", "second", "--to", formats)
    assert outcome.status == 0, outcome.errors
    assert_same(sandbox.root / "second" / stock, embedded)

    environment = os.environ | {"QUARTO_PYTHON": sys.executable}
    subprocess.run([find_quarto(), "render"], cwd=sandbox.root, env=environment, check=True, capture_output=True)
    assert_same(sandbox.root / "_output-quarto" / "reports" / stock, embedded)


def test_overrides_reach_the_cells_that_quarto_runs(toy):
    assert toy.run("build", "toy", "--engine", "quarto", "--to", "pdf", "--set", "harvest_rate=0.3").status == 0
    assert "La cuota es de 600 t" in " ".join(pdf_pages(toy.root / "_output/toy/informe.pdf"))


def test_a_chapter_has_the_same_pages_under_quarto(toy):
    embedded = pdf_pages(toy.build("toy", "--chapter", "resumen", "--set", "harvest_rate=0.3") / "resumen.pdf")
    options = ["--chapter", "resumen", "--set", "harvest_rate=0.3", "--to", "pdf", "--output", "second"]
    outcome = toy.run("build", "toy", "--engine", "quarto", *options)
    assert outcome.status == 0, outcome.errors
    assert pdf_pages(toy.root / "second/toy/resumen.pdf") == embedded
