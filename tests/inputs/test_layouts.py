"""Headers, units, matrices, workbooks and settings."""

import datetime

import openpyxl
import pandas as pd
import pytest

from caleta.assessment.chains.length_cohort import CATCH_AT_LENGTH
from caleta.errors import InputError
from caleta.inputs import Column, Schema

CLASSES = [[87, 89, 2000, 369], [89, 91, 3000, 396]]
AT_AGE = Schema(
    "at_age.csv", [Column("year", "integer"), Column("age"), Column("catch_thousands")], key=["year", "age"]
)
LONG = [[2000, 1, 5], [2000, 2, 6], [2001, 1, 7], [2001, 2, 8]]


@pytest.mark.parametrize(
    ("text", "settings"),
    [
        ("Talla inferior;Talla superior;Captura;Peso\n87;89;2000;369\n89;91;3000;396", ""),
        ("Talla mín. (cm);Talla máx. (cm);Captura (miles);Peso medio [kg]\n8,7;8,9;2;0,369\n8,9;9,1;3;0,396", ""),
        ("length_lower_cm,length_upper_cm,catch_thousands,mean_weight_g\n8.7,8.9,2,369\n8.9,9.1,3,396", ""),
        ("Desde,Hasta,Captura (kg),Captura (N°),Peso (gr)\n87,89,738,2000,369\n89,91,1188,3000,396", ""),
        ("Talla,Frecuencia,Peso\n89-91,3000,396\n87-89,2000,369", ""),
        ("Talla (cm),N° de ejemplares,Peso\n8.8,2000,369\n9,3000,396", 'classes = "midpoint"'),
        ("LC,C,Peso\n87,2,369\n89,3,396", 'classes="lower"\ncolumns={length_mm="LC",catch_n=2}\nunits={catch_n=1000}'),
    ],
)
def test_spanish_headers_units_and_classes(folder, text, settings):
    assert (folder.rows(CATCH_AT_LENGTH, text, settings), folder.warnings) == (CLASSES, [])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Desde,Hasta,Captura (t)\n87,89,2", r"the unit of 'Captura \(t\)' cannot be converted to that of catch_n"),
        ("Desde,Hasta,Captura,Peso (onzas)\n87,89,2,9", r"the unit of 'Peso \(onzas\)'"),
        ("Capturas (en miles)\nDesde,Hasta,Captura\n87,89,2", "gives another unit than that of catch_n"),
        ("Talla,Captura\n87,2\n89,3", 'set classes = "lower" or "midpoint"'),
    ],
)
def test_a_doubtful_unit_or_class_is_refused(folder, text, message):
    with pytest.raises(InputError, match=message):
        folder.read(CATCH_AT_LENGTH, text)


@pytest.mark.parametrize("header", ["mean_wieght_g", "Peso total (g)"])
def test_a_near_miss_for_an_optional_column_is_pointed_out(folder, header):
    assert "mean_weight_g" not in folder.read(CATCH_AT_LENGTH, f"desde,hasta,captura,{header}\n87,89,2,369")
    assert folder.warned(f"'{header}' is not read as mean_weight_g")


@pytest.mark.parametrize(
    "text",
    [
        "Año,1,2+,Total\n2000,5,6,11\n2001,7,8,15\nTotal,12,14,26",
        "Edad;2001;2000\n1;7;5\n2;8;6",
        ",edad 1,edad 2\n2000,5,6\n2001,7,8",
        "Edad/Año,X2000,X2001\n1,5,7\n2,6,8",
        "Catch\n1 2\n2000 2001\n1 2\n1\n5 6\n7 8\n",
    ],
)
def test_a_matrix_gives_the_long_table(folder, text):
    assert folder.rows(AT_AGE, text) == LONG


@pytest.mark.parametrize(
    ("header", "column", "value"),
    [
        ("Mortalidad natural", "m_per_year", 2),
        ("Proporción de maduros", "maturity", 2),
        ("Madurez (%)", "proportion_mature", 0.02),
        ("Superficie (ha)", "area_km2", 0.02),
        ("CPUE (kg/viaje)", "cpue_t_per_trip", 0.002),
        ("Densidad (t/km²)", "density_kg_km2", 2000),
        ("Duración (h)", "duration_min", 120),
    ],
)
def test_names_and_units_resolve_for_any_schema(folder, header, column, value):
    assert folder.rows(Schema("a.csv", [Column("age"), Column(column)]), f"Edad;{header}\n1;2") == [[1, value]]


def test_gaps_and_faults_in_a_matrix(folder):
    assert folder.rows(AT_AGE, "year,1,2\n2000,5,6\n2001,7,-") == LONG[:3]
    assert folder.warned("the first in row 3, column 2")
    assert folder.rows(AT_AGE, settings="empty = 0")[-1] == [2001, 2, 0]
    with pytest.raises(InputError, match=r"row 3, column 2 \(catch_thousands\): expected a number, found 'x'"):
        folder.read(AT_AGE, "year,1,2\n2000,5,6\n2001,7,x")


def test_a_table_without_a_header_is_no_matrix(folder):
    with pytest.raises(InputError, match="the column year is missing"):
        folder.read(AT_AGE, "2000,1,5\n2000,2,6\n2001,1,7")
    with pytest.raises(InputError, match="row 1: expected headers, found numbers"):
        folder.read(AT_AGE, settings="columns = { year = 1, age = 2, catch_thousands = 3 }")
    assert folder.rows(AT_AGE, settings='headers = ["año", "edad", "captura"]') == LONG[:3]


def test_rows_without_a_value_are_skipped_on_request(folder):
    assert folder.rows(AT_AGE, "year,age,catch\n2000,1,5\n2000,2,0", 'missing = [0]\nempty = "skip"') == LONG[:1]


def test_lowestoft_short_forms_and_surveys(folder):
    assert [row[2] for row in folder.rows(AT_AGE, "M\n1 5\n2000 2001\n1 2\n2\n0.3 0.2")] == [0.3, 0.2, 0.3, 0.2]
    assert [row[2] for row in folder.rows(AT_AGE, "M\n1 5\n2000 2001\n1 2\n3\n1.125")] == [1.125] * 4
    assert folder.rows(AT_AGE, "Tuning\n101\nFleet A\n2000 2001\n1 1 0 1\n1 2\n2 10 12\n10 70 -1") == LONG[:3]
    with pytest.raises(InputError, match="row 5: expected 2 rows of values to follow, found 1"):
        folder.read(AT_AGE, "Catch\n1 2\n2000 2001\n1 2\n1\n5 6\n")


def test_admb_blocks(folder):
    text = "# years\n2000 2001\n# catch\n# one row a year\n5 6 # revised\n#1 1\n7 8\n"
    assert folder.rows(AT_AGE, text, 'block = "catch"\nrow_labels = "years"\ncolumn_labels = 1') == LONG
    with pytest.raises(InputError, match=r"has no block 'cach'. Did you mean 'catch'"):
        folder.read(AT_AGE, text, 'block = "cach"')
    with pytest.raises(InputError, match="column_labels: expected 2 labels, found 3"):
        folder.read(AT_AGE, text, 'block = "catch"\ncolumn_labels = [1, 2, 3]')


@pytest.mark.parametrize("ending", ["xlsx", "ods"])
def test_a_workbook_is_found_by_its_name_and_its_sheet_by_its_headers(folder, ending):
    with pd.ExcelWriter(folder.path / f"at_age.{ending}") as book:
        pd.DataFrame({"Léame": ["Datos de prueba"]}).to_excel(book, sheet_name="Notas")
        table = pd.DataFrame([[2000, 1, 1.234]], columns=["Año", "Edad", "Captura"])
        table.to_excel(book, sheet_name="Datos", startrow=3, startcol=2, index=False)
    assert folder.rows(AT_AGE) == [[2000, 1, 1.234]]
    assert {"inputs.toml", "at_age.csv", "at_age.xls", f"at_age.{ending}"} <= set(folder.asked)
    with pytest.raises(InputError, match=f"at_age.csv and at_age.{ending} could each be the table"):
        folder.read(AT_AGE, "year,age,catch_thousands\n2000,1,9")
    assert folder.rows(AT_AGE, settings='file = "at_age.csv"') == [[2000, 1, 9]]


def test_merged_cells_dates_and_failed_formulas(folder):
    book, day = openpyxl.Workbook(), datetime.datetime(1993, 7, 2)
    for row in (["Zona", "Fecha", "Captura"], [10, day, "1,5"], [None, "3/7/1993", "#DIV/0!"]):
        book.active.append(row)
    book.active.merge_cells("A2:A3")
    book.save(folder.path / "days.xlsx")
    schema = Schema("days.csv", [Column("zone", "text"), Column("date", "date"), Column("catch_t", blank=True)])
    assert folder.rows(schema) == [["10", day, 1.5], ["10", day.replace(day=3), None]]
    assert folder.warned("as in C3")


def test_a_far_cell_is_refused_unless_it_is_only_formatted(folder):
    book = openpyxl.Workbook()
    for row in (["year", "age", "catch"], *LONG):
        book.active.append(row)
    book.active["XFD1048576"].number_format = "0.00"
    book.save(folder.path / "at_age.xlsx")
    assert folder.rows(AT_AGE) == LONG
    book.active["XFD1048576"] = 1
    book.save(folder.path / "at_age.xlsx")
    with pytest.raises(InputError, match="expected at most 2,000 columns"):
        folder.read(AT_AGE)


def test_a_table_in_parts(folder):
    part = '[[at_age]]\nfile = "{0}.txt"\nconstants = {{ year = {0} }}\n'
    folder.write("inputs.toml", part.format(2001) + part.format(2000))
    folder.write("2000.txt", "edad\tcaptura\n1\t5\n2\t6")
    folder.write("2001.txt", "edad;captura (n)\n1;7000\n2;8000")
    assert folder.rows(AT_AGE) == LONG
    folder.write("2000.txt", "edad\tcaptura\n1\t5\n1\t6")
    with pytest.raises(InputError, match=r"2000.txt, row 3, column edad \(age\): expected each year and age only once"):
        folder.read(AT_AGE)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ("shet = 1", "there is no setting shet. Did you mean 'sheet'"),
        ("decimal = ,", "inputs.toml: expected TOML"),
        ('range = "B5"', "range: expected cells such as"),
        ('file = "../other.csv"', "inside the data folder"),
        ('file = "other.csv"', "data/other.csv: the file is missing. It is named in data/inputs.toml"),
        ('units = { catch_thousands = "kg" }', "'kg' cannot be converted"),
        ('columns = { age = "Grupo" }', "the column Grupo is missing"),
        ("where = { year = 1999 }", "no row of data/at_age.csv has year '1999'"),
        ('encoding = "klingon"', "the encoding 'klingon' is not known"),
    ],
)
def test_bad_settings(folder, settings, message):
    with pytest.raises(InputError, match=message):
        folder.read(AT_AGE, "year,age,catch_thousands\n2000,1,5", settings)
