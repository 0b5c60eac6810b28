import pytest

from caleta.render import _embedded
from support import marked_up_text, pdf_pages
from toy_text import CHAPTER, append

NEXT_LINE = 15


def texts(folder):
    """What a reader sees in each format that was built."""
    marked = [marked_up_text(path) for path in sorted(folder.glob("informe.*")) if path.suffix != ".pdf"]
    return marked + [" ".join(pdf_pages(pdf)) for pdf in folder.glob("*.pdf")]


def test_every_format_has_the_numbers_references_and_citations(toy):
    built = texts(toy.build("toy", "--to", "pdf,html,docx"))
    assert len(built) == 3
    for text in built:
        assert "La cuota es de 500 t (Baranov, 1918); véase la Tabla 1." in text
        assert "Se desembarcaron 2.000 t (Figura 1 y ecuación 1)." in text
        assert all(part in text for part in ("1.200,5", "0,5", "Borrador · Datos simulados"))


def test_a_draft_says_so_on_each_page_and_a_final_report_on_none(toy):
    assert all("Borrador" in page for page in pdf_pages(toy.build("toy", "--to", "pdf") / "informe.pdf"))
    assert not any("Borrador" in text for text in texts(toy.build("toy", "--final")))


def test_a_changed_run_says_so_on_each_page(toy):
    pages = pdf_pages(toy.build("toy", "--to", "pdf", "--set", "harvest_rate=0.3") / "informe.pdf")
    assert all("harvest_rate = 0,3" in page for page in pages)


def test_a_guard_that_fails_flags_the_draft_and_stops_the_final_build(toy):
    toy.edit("data/toy/parameters.csv", "0.25", "0.75")
    assert all("Ya no se cumple que la cuota es baja" in text for text in texts(toy.build("toy")))
    outcome = toy.run("build", "toy", "--final", "--engine", "embedded")
    assert outcome.status == 2
    assert "reports/toy/_01-resumen.qmd:5: this paragraph rests on what no longer holds" in outcome.errors


def test_words_and_paragraphs_follow_the_results(toy):
    append(toy, '`{python} report.only_if(False)` `{python} report.guard(False, "nada")` Oculto.')
    append(
        toy, '`{python} report.only_if(True)` Es `{python} report.compare("advice.quota_t", 600, "menor", "mayor")`.'
    )
    append(
        toy,
        "- uno\n- `{python} report.only_if(False)` Oculto\n\n::: box\n`{python} report.only_if(False)`\n\nOculto\n:::",
    )
    for text in texts(toy.build("toy", "--final")):
        assert "Es menor." in text
        assert "Oculto" not in text


def test_a_repeated_section_numbers_its_own_tables(toy):
    section = (
        '## `{python} port` {#sec-port}\n\nVer @tbl-ports.\n\n```{python}\nreport.table("ports", "Otra vez.")\n```\n'
    )
    toy.write("reports/toy/_port.qmd", section)
    append(
        toy,
        '```{python}\nreport.repeat("_port.qmd", port=report.step("landings").index)\n```\n\nFin: @tbl-ports-quellon.',
    )
    for text in texts(toy.build("toy")):
        assert all(part in text for part in ("1.1 Ancud Ver Tabla 2.", "1.2 Quellón Ver Tabla 3.", "Fin: Tabla 3."))


@pytest.mark.parametrize("port", ["<b>#x @y $z*", "=1+1", r'a|b \n "c" `d` [e](f) _g_ -- {{< h >}} //'])
def test_text_from_the_data_prints_as_typed(toy, port):
    toy.edit("data/toy/landings.csv", "Ancud", '"' + port.replace('"', '""') + '"')
    append(toy, 'Puertos: `{python} report.join(report.step("landings").index)`.')
    for text in texts(toy.build("toy", "--to", "pdf,html,docx")):
        assert text.count(port) >= 2


def test_a_long_table_repeats_its_header_and_a_wide_one_is_split(toy):
    append(toy, '```{python}\nreport.table("grid", "Grande.", rows=70, columns=16)\n```')
    pages = [page for page in pdf_pages(toy.build("toy", "--to", "pdf") / "informe.pdf") if "1.000.0" in page]
    assert len(pages) >= 3
    assert all("Fila" in page for page in pages)
    assert " ".join(pages).count("1.000.069") == 16
    assert ["Tabla 2 (continuación)" in page for page in pages[1:]] == [True] * (len(pages) - 1)


def test_only_the_pages_that_continue_a_table_say_so(toy):
    append(toy, '```{python}\nreport.table("grid", "Larga.", rows=70, columns=2)\n```\n\n# Fin {.new-page}\n\nFin.')
    pages = pdf_pages(toy.build("toy", "--to", "pdf") / "informe.pdf")
    with_rows = [number for number, page in enumerate(pages) if "1.000.0" in page]
    assert len(with_rows) > 1 and with_rows[-1] < len(pages) - 1
    assert [number for number, page in enumerate(pages) if "(continuación)" in page] == with_rows[1:]


def test_markdown_tables_are_numbered_too(toy):
    append(toy, "| a | b |\n|---|---|\n| x | y |\n\n: Escrita. {#tbl-escrita}\n\nVer @tbl-escrita.")
    assert all("Tabla 2. Escrita." in text and "Ver Tabla 2." in text for text in texts(toy.build("toy")))


@pytest.mark.parametrize(
    ("text", "offset", "message"),
    [
        ("```{python}\nx = 1\nx / 0\n```", 2, "ZeroDivisionError"),
        ("```{python}\nx = = 1\n```", 1, "SyntaxError"),
        ('Uno\ndos `{python} report("advice.cuota_t")`', 1, "Did you mean 'advice.quota_t'?"),
        ('`{python} report["advice.quota_t"]`', 0, "this gives float, not text"),
        ("Uno\nver @fig-nada.", 1, "nothing has the label of the reference @fig-nada"),
        ("Según @nadie2020.", 0, "no entry for the citation @nadie2020"),
        ('```{python}\nreport.table("port", "x")\n```', 1, "Did you mean 'ports'?"),
        ("{{< include _nada.qmd >}}", 0, "cannot include _nada.qmd"),
        ("`{python} 'a'``{python} 'b'`", 0, "two inline expressions with nothing between them"),
        ("- Ver la\n  @sec-nada. Fin.", 1, "nothing has the label of the reference @sec-nada"),
        ("```{python}\nreport.step('landings').to_frame()\n```", 1, "Use report.figure or report.table"),
        ("```{python}\nimport matplotlib.pyplot as plt\nplt.plot([1])\n```", 1, "Use report.figure or report.table"),
        ("{{< video x >}}", 0, "does not support this shortcode"),
        ("::: {.panel-tabset}\n:::", 0, "does not support this kind of block"),
        ("```{r}\n1\n```", 0, "does not support {r} cells"),
        ("```{python}\n#| fig-cap: x\n1\n```", 0, "does not support the cell option"),
    ],
)
def test_a_fault_in_a_chapter_is_named_by_file_and_line(toy, text, offset, message):
    append(toy, text)
    outcome = toy.run("build", "toy", "--to", "html", "--engine", "embedded")
    assert outcome.status == 2
    assert outcome.errors.startswith(f"error: {CHAPTER}:{NEXT_LINE + offset}: ")
    assert message in outcome.errors
    assert not (toy.root / "_output").exists()


def test_the_last_output_survives_a_failed_or_interrupted_build(toy, monkeypatch):
    def contents():
        return {path.name: path.read_bytes() for path in (toy.root / "_output/toy").iterdir()}

    def interrupt(*_):
        raise KeyboardInterrupt

    toy.build("toy")
    before = contents()
    toy.edit("data/toy/parameters.csv", "0.25", "0.35")
    monkeypatch.setattr(_embedded, "_compile", interrupt)
    assert toy.run("build", "toy", "--engine", "embedded").status == 130
    append(toy, "@fig-nada")
    assert toy.run("build", "toy", "--engine", "embedded").status == 2
    assert contents() == before


def test_a_picture_from_a_file_goes_inside_the_html(toy):
    toy.write("reports/toy/map.svg", '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>')
    append(toy, '![Mapa.](map.svg){#fig-map fig-alt="Un mapa."}')
    page = (toy.build("toy", "--to", "html") / "informe.html").read_text(encoding="utf-8")
    assert "map.svg" not in page and page.count('src="data:image/svg') == 2
