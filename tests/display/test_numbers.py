import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from caleta.display import Field, Table, format_number, format_range, format_unit, month_name, year_ranges
from caleta.display._language import speaking
from caleta.display._text import join_words


@pytest.mark.parametrize(
    ("value", "digits", "unit", "spanish", "english"),
    [
        (1687.27, None, "t", "1.687 t", "1,687 t"),
        (np.float64(0.57921), None, "1/year", "0,579 año⁻¹", "0.579 year⁻¹"),
        (99.96, None, "", "100", "100"),
        (np.int64(2), None, "count", "2", "2"),
        (-0.004, 2, "", "0,00", "0.00"),
        (-1234.5, 1, "", "−1.234,5", "−1,234.5"),
        (14040.2, -3, "", "14.000", "14,000"),
        (0.000273475, None, "", "2,73 × 10⁻⁴", "2.73 × 10⁻⁴"),
        (1996, None, "calendar year", "1996", "1996"),
        (None, 2, "t", "–", "–"),
        (np.nan, None, "", "–", "–"),
    ],
)
def test_numbers_follow_the_language(value, digits, unit, spanish, english):
    for code, text in (("es", spanish), ("en", english)):
        with speaking(code):
            assert format_number(value, digits, unit=unit).replace("\xa0", " ") == text


@given(st.floats(-1e9, 1e9))
def test_a_spanish_number_reads_back(value):
    text = format_number(value, 3).replace(".", "").replace(",", ".").replace("−", "-")
    assert float(text) == pytest.approx(value, abs=0.00051)


@pytest.mark.parametrize(
    ("items", "text"),
    [
        ([], ""),
        (["a"], "a"),
        (["a", "b", "c"], "a, b y c"),
        (["Arica", "Iquique"], "Arica e Iquique"),
        (["I", "II"], "I y II"),
    ],
)
def test_lists_in_prose(items, text):
    assert join_words(items) == text


def test_a_column_shares_its_decimals_and_years_take_no_separator():
    table = Table([Field("Año", [1995, 1996, 1997], unit="calendar year"), Field("F", [0.5, 0.25, None])])
    assert table._markdown().splitlines()[2:] == ["| 1995 | 0,500 |", "| 1996 | 0,250 |", "| 1997 | – |"]


def test_ranges_months_and_inverse_lengths_read_as_in_spanish():
    assert [format_range(1500, 2000.5), format_range(3, 3), format_range(1, 2, 1, unit="t")] == [
        "1.500–2.000,5",
        "3",
        "1,0–2,0\xa0t",
    ]
    assert year_ranges([1973, 1974, 1975, 1979]) == ["1973–1975", "1979"]
    assert (month_name(1), month_name(12), format_unit("1/cm")) == ("Ene", "Dic", "cm⁻¹")
