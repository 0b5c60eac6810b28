"""A section generated for each unit, under both typesetters."""

import pytest

from caleta.render._options import find_quarto
from support import pdf_pages

SECTION = """## Zona `{python} zone` {#sec-zone}

La @tbl-own de la @sec-zone es de `{python} zone`.[^note]

[^note]: Nota de `{python} zone`.

`{python} report.only_if(zone == "Ñuble")`
Solo en una zona.

```{python}
report.table("ports", "Desembarque de la zona.", label="own")
```
"""


@pytest.fixture
def project(toy):
    toy.write("reports/toy/_zona.qmd", SECTION)
    cell = 'report.repeat("_zona.qmd", zone=["Ñuble", "Nuble", "*Sur*"])'
    toy.write("reports/toy/_02-resultados.qmd", f"# Resultados\n\n```{{python}}\n{cell}\n```\n")
    toy.write("reports/toy/_01-resumen.qmd", "# Resumen {.unnumbered}\n\nVéase la @tbl-own-sur.\n")
    return toy


def test_each_unit_has_its_own_numbers_notes_and_wording(project):
    text = " ".join(pdf_pages(project.build("toy", "--to", "pdf") / "informe.pdf"))
    for number, zone in enumerate(["Ñuble", "Nuble", "*Sur*"], 1):
        assert f"La Tabla {number} de la sección 1.{number} es de {zone}." in text
        assert text.count(f"Nota de {zone}.") == 1
    assert text.count("Solo en una zona.") == 1
    assert "Véase la Tabla 3." in text


@pytest.mark.skipif(not find_quarto(), reason="Quarto is not installed (put it on PATH or in QUARTO_PATH)")
def test_quarto_gives_the_same_pages(project):
    embedded = pdf_pages(project.build("toy", "--to", "pdf") / "informe.pdf")
    outcome = project.run("build", "toy", "--engine", "quarto", "--to", "pdf", "--output", "second")
    assert outcome.status == 0, outcome.errors
    assert pdf_pages(project.root / "second/toy/informe.pdf") == embedded
