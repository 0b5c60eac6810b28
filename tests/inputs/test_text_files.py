import csv
import io
from contextlib import suppress

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from caleta.errors import InputError
from caleta.inputs import Column, Schema, _delimited, _folder, _grid, _limits

PORTS = Schema("ports.csv", [Column("year", "integer"), Column("port", "text"), Column("landings_t", blank=True)])
CLEAN = "year,port,landings_t\n2001,Quellón,1234.5\n2000,Ñuble,0.775\n2002,Ancud,\n"
ROWS = [[2001, "Quellón", 1234.5], [2000, "Ñuble", 0.775], [2002, "Ancud", None]]
SEMICOLONS = "Año;Puerto;Desembarque (t)\r\n2001;Quellón;1.234,5\r\n2000;Ñuble;0,775\r\n2002;Ancud;s/i\r\n"
seeded = settings(
    derandomize=True, max_examples=60, deadline=None, suppress_health_check=[HealthCheck.function_scoped_fixture]
)


@pytest.fixture(autouse=True, params=["short", "long"])
def both_parsers(request, monkeypatch):
    """Long files go through another parser, which must agree on everything."""
    if request.param == "long":
        monkeypatch.setattr(_delimited, "_LONG_TEXT", 0)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252", "cp850", "mac_roman"])
def test_encodings(folder, encoding):
    assert folder.rows(PORTS, SEMICOLONS.encode(encoding)) == ROWS


@pytest.mark.parametrize(
    "text",
    [
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", " | "),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", ",,\n"),
        CLEAN.replace("1234.5", '"1,234.5"').replace("Ancud,", "Ancud,-"),
        CLEAN.replace("1234.5", '"1\xa0234,5"').replace("0.775", '"0,775"'),
        CLEAN.replace("Ancud,", "Ancud,NA").replace(",", "   "),
        CLEAN.replace("year,port,landings_t", " YEAR , Port ,Landings T"),
        CLEAN.replace("1234.5", "1234.5 t").replace("landings_t\n", "landings_t\n-,,(t)\n"),
        "sep=;\n" + SEMICOLONS,
        "Desembarques, por puerto\nRegión X, 2000, 2002\nUno, dos\n\n" + SEMICOLONS + ";;\n",
        "".join(f";{line.replace(';', ';;')}\n\n" for line in SEMICOLONS.splitlines()),
        SEMICOLONS.replace(" (t)\r\n", "\n;;kg\n").replace("1.234,5", "1.234.500").replace("0,775", "775"),
    ],
)
def test_other_forms_give_the_clean_table_in_its_order(folder, text):
    assert (folder.rows(PORTS, text), folder.warnings) == (ROWS, [])


@pytest.mark.parametrize(
    ("tail", "warning"),
    [
        ("Total,,1235.275", "row 5 ('Total'): left out as totals"),
        (",TOTAL,1235.3", "left out as totals"),
        ("2002,Total país,1235.275", "left out as totals"),
        ("Elaboración propia con datos de IFOP, 2020", "left out as notes"),
        ("Total,,9000", "the total is not the sum of the rows"),
        ("\nFuente: IFOP, 2020\n* cifras preliminares,,", "rows 6 ('Fuente: IFOP'), 7: left out as notes"),
    ],
)
def test_totals_and_notes_are_left_out_aloud(folder, tail, warning):
    assert folder.rows(PORTS, CLEAN + tail) == ROWS
    assert folder.warned(warning)


@pytest.mark.parametrize("port", ["Total Austral", "Totoralillo", "-", "- norte", "NA", "=1+1", "<b>#x @y $z*", "007"])
def test_text_stays_text(folder, port):
    assert folder.rows(PORTS, f"{CLEAN}2003,{port},5\n") == [*ROWS, [2003, port, 5]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CLEAN + "2003,Ancud,1,5", "row 5: expected 3 cells, found 4"),
        (CLEAN + "2003", "row 5: expected 3 cells, found 1"),
        (CLEAN + '2003,"Ancud,1\n2004,Lota,2\n', "row 5: a quotation mark is not closed"),
        (CLEAN + "dos mil,Ancud,1", "row 5, column year: expected a whole number, found 'dos mil'"),
        (CLEAN + "2003,Ancud,5 kg", "row 5, column landings_t"),
        (CLEAN.replace("Ancud", "Мурманск").encode("cp1251", "replace"), "the encoding is unclear"),
        (CLEAN + "1e30,Ancud,1", "row 5, column year"),
        (CLEAN + "2003,Ancud,1_0", "row 5, column landings_t"),
        (CLEAN + '2003,Ancud,"1,5"', "row 5, column landings_t: expected a number with a decimal point"),
        (CLEAN + "\nOtra región\n" + CLEAN, "row 7: another table starts here"),
        (SEMICOLONS + "2003;Lota;mucho", r"row 5, column Desembarque \(t\) \(landings_t\): expected a number"),
        ("year;port;landings_t\n2001;Lota;1.234", r'row 2.*ambiguous.*decimal = ",".*inputs.toml, \[ports\]'),
        ('year,port,landings_t\n2001,Lota,"1,234"', "ambiguous"),
        ("year,port,landings_t,landings_t\n2001,Lota,1,2", "could each be the column landings_t"),
        ("", "no rows"),
        (b"%PDF\x00\x01\x02\xff", "binary data"),
        (b"PK\x03\x04 cut short", "cannot be opened as a workbook"),
    ],
)
def test_doubtful_files_are_refused(folder, text, message):
    with pytest.raises(InputError, match=message):
        folder.read(PORTS, text)


@pytest.mark.parametrize(
    ("text", "setting", "value"),
    [
        ("year,port,landings_t\n2001,Lota,3.152", "", 3.152),
        ("year;port;landings_t\n2001;Lota;3.152", 'decimal = ","', 3152),
        ("year;port;landings_t\n2001;Lota;3.152", 'decimal = "."', 3.152),
        ("year;port;landings_t;cv\n2001;Lota;3.152;0,2", "", 3152),
        ("year;port;landings_t;cv\n2001;Lota;3,152;0,2", "", 3.152),
        ("year;port;landings_t\n2001;Lota;-999,0", "missing = [-999]", None),
    ],
)
def test_what_settles_a_number(folder, text, setting, value):
    assert folder.rows(PORTS, text, setting) == [[2001, "Lota", value]]


def test_a_name_that_starts_with_total_is_part_of_the_total(folder):
    assert folder.rows(PORTS, CLEAN + "2002,Total Austral,900\n2002,Total,2135.275") == [
        *ROWS,
        [2002, "Total Austral", 900],
    ]


def test_a_column_of_whole_numbers_settles_its_own_mark(folder):
    assert folder.rows(PORTS, "year;port;landings_t\n2.001;Lota;5") == [[2001, "Lota", 5]]
    with pytest.raises(InputError, match="ambiguous"):
        folder.read(PORTS, "year;port;landings_t\n2.000;Lota;5")


def test_a_count_with_three_decimals_is_pointed_out(folder):
    assert folder.rows(Schema("a.csv", [Column("age"), Column("catch_n")]), "age,catch_n\n1,2.235") == [[1, 2.235]]
    assert folder.warned("If the point marks thousands")


DAYS = Schema("days.csv", [Column("date", "date"), Column("trips")])


@pytest.mark.parametrize("day", ["1993-07-02", "2/7/1993", "02-07-93", "02.07.1993 0:00", "2 de julio de 1993"])
def test_dates_are_day_first(folder, day):
    assert str(folder.read(DAYS, f"Fecha;N° de viajes\n{day};3")["date"][0].date()) == "1993-07-02"


def test_month_first_dates_need_saying(folder):
    with pytest.raises(InputError, match='dates = "month-first"'):
        folder.read(DAYS, "date,trips\n7/26/1993,3")
    assert folder.read(DAYS, settings='dates = "month-first"')["date"][0].day == 26


@pytest.mark.parametrize(
    ("module", "limit", "message"), [(_folder, "MOST_BYTES", "MB"), (_limits, "MOST_ROWS", "2 rows")]
)
def test_size_limits(folder, monkeypatch, module, limit, message):
    monkeypatch.setattr(module, limit, 2)
    with pytest.raises(InputError, match=f"ports.csv: expected at most .*{message}"):
        folder.read(PORTS, CLEAN)


def test_too_many_columns(folder):
    with pytest.raises(InputError, match="at most 2,000 columns"):
        folder.read(PORTS, CLEAN + "," * _grid.MOST_COLUMNS)


@seeded
@given(
    rows=st.lists(st.tuples(st.text('añé ,;"\t\n', max_size=8), st.integers(-(10**10), 10**10)), min_size=1),
    delimiter=st.sampled_from(",;\t"),
    marks=st.sampled_from([",.", ".,", " ,"]),
    encoding=st.sampled_from(["utf-8", "utf-16", "cp1252"]),
)
def test_any_dialect_reads_back(folder, rows, delimiter, marks, encoding):
    expected = [[2000, f"x{port}x", cents / 100] for port, cents in rows]
    written = [[*row[:2], f"{row[2]:,.2f}".translate(str.maketrans(",.", marks))] for row in expected]
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows([["Año", "Puerto", "Desembarque"], *written])
    assert folder.rows(PORTS, text.getvalue().encode(encoding)) == expected


@seeded
@given(st.integers(0, len(SEMICOLONS)), st.integers(0, 9), st.binary(max_size=4))
def test_a_damaged_file_gives_a_message_or_a_table(folder, start, length, junk):
    content = SEMICOLONS.encode()
    with suppress(InputError):
        assert list(folder.read(PORTS, content[:start] + junk + content[start + length :])) == list(
            CLEAN[:20].split(",")
        )


def test_a_row_may_leave_out_its_source_but_no_other_cell(folder):
    text = "year,port,landings_t,source\n2000,Ancud,1,IFOP\n2001,Ancud,2\n"
    assert folder.rows(PORTS, text) == [[2000, "Ancud", 1], [2001, "Ancud", 2]]
    with pytest.raises(InputError, match="expected 4 cells, found 2"):
        folder.read(PORTS, text + "2002,3\n")


def test_a_capital_in_the_files_name_and_more_spanish_headers(folder):
    folder.write("Nets.csv", "Abertura (m);Error estándar\n12,5;0,3\n")
    assert folder.rows(Schema("nets.csv", [Column("spread_m"), Column("se")])) == [[12.5, 0.3]]
