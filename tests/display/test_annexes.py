import pytest

from caleta import open_run
from caleta.display._language import speaking
from caleta.display.exhibits.annexes import _place, input_files, published_comparison


@pytest.mark.parametrize(
    ("where", "language", "shown"),
    [
        ("Table 5a, Annex II", "es", "Tabla 5a, Anexo II"),
        ("Tables 44 and 56", "es", "Tablas 44 y 56"),
        ("summary, section 4.2", "es", "Resumen, sección 4.2"),
        ("executive summary; chapter II", "es", "Resumen ejecutivo; capítulo II"),
        ("Cuadro 3; Fig. 2", "es", "Cuadro 3; Fig. 2"),
        ("Cuadro 3; section 2", "en", "Table 3; section 2"),
        ("", "es", ""),
    ],
)
def test_places_are_named_in_the_language_of_the_report(where, language, shown):
    with speaking(language):
        assert _place(where) == shown


def test_the_comparison_prints_calendar_years_whole_and_huge_numbers_as_powers(toy):
    results = '{"x.since": (2000, "year"), "x.age": (5.5, "year"), "x.ssq": (2 * 10**17, "")}'
    toy.write(
        "reports/toy/assessment.py",
        f"from caleta import Assessment\nassessment = Assessment()\nassessment.results('x')(lambda run: {results})\n",
    )
    rows = ["x.since,1999,year", "x.age,5.5,year", "x.ssq,1e17,"]
    header = "key,published,unit,where,status,rel_tol,reproduced\n"
    toy.write("reports/toy/published.csv", header + "".join(f"{row},,close,0,\n" for row in rows))
    text = published_comparison(open_run("toy", project=toy.root, cache=False))._markdown().replace("\xa0", " ")
    assert "| 1999 | 2000 |" in text
    assert "| 5,5 | 5,5 |" in text
    assert "| 1,00 × 10¹⁷ | 2,00 × 10¹⁷ |" in text


def test_input_files_include_one_that_only_a_table_reads(toy):
    toy.write(
        "reports/toy/fleet.py",
        "from caleta import Column, Schema\nBOATS = Schema('boats.csv', [Column('n')])\n"
        "def boats(run):\n    return run.table(BOATS)\n",
    )
    toy.write("reports/toy/tables.py", "from .fleet import boats\n")
    toy.write("data/toy/boats.tsv", "n\n3\n")
    toy.write("data/toy/notes.txt", "Read by nothing.")
    names = input_files(open_run("toy", project=toy.root, cache=False)).fields[0].values
    assert names == ["`boats.tsv`", "`landings.csv`", "`parameters.csv`"]
