import pytest

from caleta.display._language import speaking
from caleta.display.exhibits.annexes import _place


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
