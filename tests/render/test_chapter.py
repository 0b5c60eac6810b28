import json
import re

import nbformat
import pytest
from nbclient import NotebookClient

from caleta._project import Project
from caleta.render._source import read_source
from support import ROOT, pdf_pages
from toy_text import CHAPTER, Existing, append, page_text

SUMMARY = "reports/toy/_01-resumen.qmd"


def test_a_chapter_runs_only_its_own_steps_and_leaves_the_report_alone(toy):
    folder = toy.build("toy", "--to", "html")
    before = {path: path.read_bytes() for path in folder.iterdir()}
    toy.edit("reports/toy/assessment.py", "* 1,", "* missing,")
    toy.build("toy", "--chapter", "resultados", "--set", "unused=2")

    assert {path: path.read_bytes() for path in before} == before
    results = json.loads((folder / "resultados.results.json").read_text())
    assert (results["chapter"], results["overrides"]) == ("resultados", {"unused": 2})
    assert "landings.total_t" in results["results"] and "advice.quota_t" not in results["results"]
    assert "La cuota" not in page_text(folder / "resultados.html")
    assert all("Corrida modificada: unused = 2" in page for page in pdf_pages(folder / "resultados.pdf"))


def test_a_chapter_keeps_the_numbers_of_the_whole_report(toy):
    append(toy, '```{python}\nreport.table("ports", "Antes.", label="first")\n```', SUMMARY)
    append(toy, "Ver @tbl-first.")
    text = page_text(toy.build("toy", "--chapter", "resultados", "--to", "html") / "resultados.html")
    assert "Ver Tabla 1 del informe completo." in text and "Tabla 2. Desembarque por puerto." in text

    text = " ".join(pdf_pages(toy.build("toy", "--chapter", "resumen", "--to", "pdf") / "resumen.pdf"))
    assert "(Baranov, 1918); véase la Tabla 2 del informe completo." in text
    assert "Referencias Baranov" in text


def test_a_reference_whose_number_depends_on_the_data_gives_a_title(toy):
    toy.write("reports/toy/_port.qmd", '```{python}\nreport.table("ports", "Otra vez.")\n```\n')
    toy.edit(CHAPTER, "$$Q", '```{python}\nreport.repeat("_port.qmd", port=["Ancud"])\n```\n\n$$Q')
    append(toy, "Ver @tbl-ports-ancud y @sec-resultados.", SUMMARY)
    text = page_text(toy.build("toy", "--chapter", "resumen", "--to", "html") / "resumen.html")
    assert "la Tabla “Desembarque por puerto” del informe completo" in text
    assert "Ver Tabla “ports ancud” del informe completo y capítulo 1 del informe completo." in text


def test_a_chapter_runs_as_a_notebook(toy):
    append(toy, '::: box\n`{python} report.only_if(False)`\n\n```{python}\nreport.table("ports", "Oculta.")\n```\n:::')
    append(toy, '```{python}\nx = 1\n```\n\nCuota: `{python} report("advice.quota_t")` [@baranov1918].')
    append(toy, "```{python}\nx\n```\n\n## Fin {#sec-fin}\n\nEl [95 %]{.constant}.")
    folder = toy.build("toy", "--chapter", "resultados", "--to", "ipynb", "--set", "harvest_rate=0.3")
    notebook = nbformat.read(folder / "resultados.ipynb", as_version=4)
    nbformat.validate(notebook)
    NotebookClient(notebook, resources={"metadata": {"path": folder}}).execute()

    outputs = [output["data"] for cell in notebook.cells for output in cell.get("outputs", [])]
    shown = " ".join(" ".join(output.get("text/html", output["text/plain"]) for output in outputs).split())
    for part in ("harvest_rate = 0.3", "Cuota: 600 t (Baranov, 1918)", "1.200,5</td>", 'src="data:image/svg'):
        assert part in shown
    assert not re.search(r"Oculta|:::|\{[.#]|@fig", shown)
    assert notebook.cells[-1].source.split() == ["##", "Fin", "El", "95", "%."]


@pytest.mark.parametrize("stock", Project(ROOT).stocks())
def test_every_chapter_of_every_report_builds_alone(stock, tmp_path):
    # In the repository itself, so that the chapters share the cache that `caleta check` has filled.
    repository, project = Existing(ROOT), Project(ROOT)
    chapters = read_source(project, project.report_folder(stock)).chapters
    assert "resultados" in chapters
    for chapter in chapters:
        repository.build(stock, "--chapter", chapter, "--to", "html", "--output", tmp_path)
        text = page_text(tmp_path / stock / f"{chapter}.html")
        assert not re.search(r"@(fig|tbl|eq|sec)-|\{python\}|:::|\{\.result", text), chapter
