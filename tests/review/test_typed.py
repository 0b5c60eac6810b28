from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from caleta.display import format_number
from caleta.render._source import Block
from caleta.review._typed import typed_numbers


def found(text, cell=False):
    return list(typed_numbers(Block(Path("_01.qmd"), 1, text, {} if cell else None), [0.57812, 513.7]))


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("La CBA es de 514 t.", "514 t"),
        ("La CBA es de **514** anuales.", "514"),
        ("La mortalidad, 0,578, es alta.", "0,578"),
        ("Con $F_{cr}$ = 0.578 al año.", "0.578"),
        ("Con $F_{cr} = 0{,}578$ al año.", "0,578"),
        (r"Con $Y = 514\,\text{t}$ al año.", "514"),
        ("Son $514$ t.", "514 t"),
        ("En 1995 se pescaron 14.040 toneladas.", "14.040 toneladas"),
        ("Se pescaron 1995 t.", "1995 t"),
        ("Bajó un 6 % [@pope1972].", "6 %"),
        ("Bajó un 6%.", "6%"),
        ("Vive 14,2 años.", "14,2"),
        ("En la Tabla 3, 514 t.", "514 t"),
        ("El número de lances fue de 45.", "45"),
        ("1. La cuota es de 85\N{NO-BREAK SPACE}t.", "85 t"),
        ('`{python} report.when(x, "sube a 514 t", "baja")`', "514 t"),
        ('`{python} report.when(x, "0,578", "nada")`', "0,578"),
    ],
)
def test_a_typed_result_is_found(text, number):
    assert found(text) == [(1, number)]


@pytest.mark.parametrize(
    "text",
    [
        "Entre 1994 y 1995 (1994-95, 1994/1995), el 15 de marzo de 1995, el 2026-12-20 y el 15/03/1995.",
        "Según @yanez1997 [@pope1972, p. 123; @jones1984, 201-203] y Pope (1972).",
        r"Con $t = -\ln(0.05)/K$, $F_{0.1}$, $\alpha = 0.05$, $0.75\,M$, F~0,1~, F0,1 y $$M = 2.996 K$$ {#eq-m2}",
        "1. Uno\n12. Doce\n(3) Tres",
        "Las edades 2 a 12, la edad 0,5, los peces de 3 años y el grupo 12+; la edad máxima es de 12 años.",
        "Las Tablas 4.1, 4.2 y 12 del original, su sección 3.2.1, el Anexo II y la página 104.",
        "El [95 %]{.constant} y [$F$ = 0,5 año⁻¹]{.constant}.",
        "El proyecto FIP-IT/96-34, la Ley 18.892 y el Decreto N° 430, entre 33°30' S y 41,5° S.",
        '`{python} report("n[1995, 110]", 2, unit="1000 t")` y `caleta build --set m=0.35`',
        '`{python} report.guard(x < 0.25, "el riesgo es menor que 25 %")`',
        "![Mapa](mapa-2.5.png){#fig-mapa width=80%} <!-- 514 t --> <https://doi.org/10.1139/f72>",
    ],
)
def test_other_numbers_are_not_findings(text):
    assert found(text) == []


def test_a_caption_is_read_on_its_own_line():
    cell = 'report.figure(\n    "x",\n    "Captura. "\n    f"De {report(\'a\', 2)} a 514 t.",\n    alt="Barras",\n)'
    assert found(cell, cell=True) == [(4, "514 t")]


@given(st.floats(0.001, 1e9), st.sampled_from(["t", "%", "mm", "1/year", "millions"]))
def test_whatever_the_formatter_prints_is_found_when_pasted(value, unit):
    assert len(found(f"Se estima en {format_number(value, unit=unit)} al año.")) == 1
