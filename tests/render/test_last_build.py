"""An unchanged report is not built again, and no change passes for none. Edits keep the file's size and time."""

import pytest

from caleta.render import _produce


def html(toy, *arguments):
    return (toy.build("toy", "--to", "html", *arguments) / "informe.html").read_text(encoding="utf-8")


def test_an_unchanged_report_is_written_again_without_running(toy, monkeypatch):
    first = html(toy)
    (toy.root / "_output/toy/informe.html").write_text("spoiled")
    monkeypatch.setattr(_produce, "produce", None)
    assert html(toy) == first


@pytest.mark.parametrize(
    ("file", "old", "new", "shown"),
    [
        ("data/toy/landings.csv", "Ancud", "Lebu ", "Lebu"),
        ("data/toy/parameters.csv", "0.25", "0.35", ">700"),
        ("reports/toy/tables.py", "Puerto", "Caleta", ">Caleta<"),
        ("reports/toy/_01-resumen.qmd", "prudente", "sensata.", "sensata"),
        ("reports/toy/references.bib", "Baranov", "Beverto", "Beverto"),
        ("_extensions/fip/style.css", "#17425f", "#abcdef", "#abcdef"),
    ],
)
def test_an_edit_is_seen(toy, file, old, new, shown):
    assert shown not in html(toy)
    toy.edit(file, old, new)
    assert shown in html(toy)


def test_a_file_that_a_cell_reads_is_seen(toy):
    toy.edit("reports/toy/_01-resumen.qmd", "prudente", '`{python} open("../../data/toy/note.txt").read()`')
    for note in ("primera", "segunda"):
        toy.write("data/toy/note.txt", note)
        assert note in html(toy)


def test_a_bibliography_outside_the_report_is_seen(toy):
    (toy.root / "reports/toy/references.bib").rename(toy.root / "all.bib")
    toy.edit("reports/toy/informe.qmd", "references.bib", "../../all.bib")
    html(toy)
    toy.edit("all.bib", "Baranov", "Beverto")
    assert "Beverto" in html(toy)


def test_options_are_part_of_the_build(toy):
    assert "Borrador" in html(toy)
    assert "Borrador" not in html(toy, "--final")
    assert "600" in html(toy, "--set", "harvest_rate=0.3")


def test_published_values_are_seen_by_the_table_that_compares_with_them(toy):
    toy.write(
        "reports/toy/published.csv",
        "key,published,unit,where,status,rel_tol,reproduced\nadvice.quota_t,511,t,,close,0.1,\n",
    )
    toy.edit(
        "reports/toy/tables.py",
        "def ports",
        "from caleta.display.exhibits.annexes import published_comparison\ndef ports",
    )
    toy.edit(
        "reports/toy/_01-resumen.qmd", "prudente.", 'x\n\n```{python}\nreport.table("published_comparison", "C.")\n```'
    )
    assert ">511<" in html(toy)
    toy.edit("reports/toy/published.csv", "511", "522")
    assert ">522<" in html(toy)
