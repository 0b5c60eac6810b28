"""Other people's files, unchanged, against the values that pandas, SAM or a plain split reads from them."""

import numpy as np
import pytest

from caleta.errors import InputError
from caleta.inputs import Column, Schema
from support import reference

YEAR, MONTH, SPECIES = Column("year", "integer"), Column("month", "integer"), Column("species", "text")
LANDINGS, LENGTH = Column("landings_t"), Column("length_cm")
AT_AGE = [YEAR, Column("age", "integer"), Column("value")]


def read(folder, case, name, columns, settings=""):
    """All but the last column are the key."""
    folder.borrow(case, name)
    schema = Schema("table.csv", columns, key=[column.name for column in columns[:-1]])
    table = folder.read(schema, settings=f'file = "{name}"\n{settings}')
    return table.set_index(list(schema.key))[columns[-1].name]


def check(prefix, computed):
    reference("messy_files").check({f"{prefix}.{key}": value for key, value in computed.items()}, f"{prefix}.")


def test_sernapesca_by_month(folder):
    name = "sernapesca_2023_por_mes"
    tonnes = read(folder, "messy_files", f"{name}.xlsx", [SPECIES, MONTH, LANDINGS], "empty = 0")
    computed = {"total_general": tonnes.sum(), "species_rows": len(tonnes) / 12}
    for key, species in {"jurel": "Jurel", "sardina_austral": "Sardina Austral"}.items():
        computed |= {f"{key}.total": tonnes[species].sum(), f"{key}.ene": tonnes[species, 1]}
    check(name, computed)
    assert folder.warned("rows 186 ('TOTAL ALGAS'), 187, 188, 189, 190, 191: left out as totals")


def test_sernapesca_stacked_tables(folder):
    name = "sernapesca_series_2007_2017"
    with pytest.raises(InputError, match=r"row 105: another table starts here. Choose one with range"):
        read(folder, "messy_files", f"{name}.xlsx", [SPECIES, YEAR, LANDINGS])
    computed = {}
    for key in ("jurel", "sardina_austral"):
        settings = f'range = "1:101"\nwhere = {{ especie = "{key}" }}'
        tonnes = read(folder, "messy_files", f"{name}.xlsx", [YEAR, LANDINGS], settings)
        computed |= {f"first_table.{key}.{year}": value for year, value in tonnes.items()}
    check(name, computed)


def test_ifop_tables_side_by_side(folder):
    arguments = folder, "messy_files", "DESEMBARQUE_agosto.xlsx", [YEAR, Column("landings_t", blank=True)]
    mapping = 'columns = { landings_t = "Sardina Austral" }\n'
    with pytest.raises(InputError, match=r"sheet 'XI Region' and sheet 'X Region'.* could each be the table"):
        read(*arguments, mapping)
    tonnes = read(*arguments, mapping + 'sheet = "X Region"')
    assert folder.warned("left out as lying beside the table")
    by_year = {f"x_region.sardina_austral.{year}": value for year, value in tonnes.items()}
    check("DESEMBARQUE_agosto", {"x_region.years": len(tonnes)} | by_year)
    assert read(*arguments, mapping + 'sheet = 2\nrange = "K21:O42"')[2019] == pytest.approx(8017.71, abs=0.01)


def test_ifop_length_by_month(folder):
    name, columns = "Anexo_3E_Est_Talla_SAustral_2020.xls", [MONTH, LENGTH, Column("catch_n")]
    catch = read(folder, "messy_files", name, columns, 'sheet = 1\nrange = "A7:N41"\nempty = 0')
    computed = {"length_classes": len(catch[1]), "sum_12_months": catch.sum(), "sum_ene": catch[1].sum()}
    check("Anexo_3E.sheet1", computed)
    assert folder.warnings == [f"data/{name}, sheet 'X R ART (P.COMERCIAL)', row 41 ('TOTAL'): left out as totals."]


def test_ifop_unnamed_columns(folder):
    columns, settings = [YEAR, MONTH, LENGTH, Column("proportion")], "columns = { year = 1, month = 2 }\n"
    read(folder, "messy_files", "Tallas_mensuales.xlsx", columns, settings)
    assert folder.warned("the column in position 32 is left out, since it has no header")
    settings += "headers = { AF1 = 20 }"
    shares = read(folder, "messy_files", "Tallas_mensuales.xlsx", columns, settings).unstack()
    check("Tallas_mensuales", {"rows": len(shares), "length_classes": shares.shape[1], "sum": shares.sum(axis=None)})


def test_length_by_year(folder):
    counts = read(folder, "messy_files", "Frecuencia_tallas_Venus.csv", [YEAR, Column("length_mm"), Column("n_fish")])
    sums = {f"sum.{year}": total for year, total in counts.groupby("year").sum().items()}
    check("Frecuencia_tallas_Venus", {"length_classes": len(counts[2000])} | sums)


def test_repeated_headers_and_blanks(folder):
    def column(header):
        columns = [YEAR, Column("landings_t", blank=True)]
        return read(folder, "messy_files", "Desembarque_5.csv", columns, f"columns = {{ landings_t = {header!r} }}")

    with pytest.raises(InputError, match=r"'Artesanal' \(position 3\) and 'Artesanal' \(position 8\)"):
        column("Artesanal")
    computed = {f"sum.{name}": column(name).sum() for name in ("Moteada", "Brotula")}
    blanks = sum(column(position).isna().sum() for position in range(2, 17))
    check("Desembarque_5", computed | {"rows": len(column(2)), "blank_cells": blanks})


def test_decimal_commas(folder):
    f, biomass = (read(folder, "messy_files", "tabla2.csv", [YEAR, Column(name)]) for name in ("fest", "bt"))
    check("tabla2", {"rows": len(f), "sum.Fest": f.sum(), "sum.BT": biomass.sum()})


def test_latin_1_header(folder):
    catch = read(folder, "messy_files", "catch_sum.csv", [YEAR, Column("catch_t")])
    check("catch_sum", {"rows": len(catch), "last_year": catch.index.max(), "sum.catch": catch.sum()})


def test_lowestoft_files_read_as_sam_reads_them(folder):
    case, computed = "age_north_sea_cod", {}
    for name in ("cn", "cw", "sw", "nm", "mo", "dw", "lw", "lf", "pf", "pm"):
        values = read(folder, case, f"{name}.dat", AT_AGE)
        assert np.array_equal(values.unstack(), np.loadtxt(folder.path / f"{name}.dat", skiprows=5))
        (first_year, min_age), (last_year, max_age) = values.index[[0, -1]]
        facts = {"first_year": first_year, "last_year": last_year, "min_age": min_age, "max_age": max_age}
        computed |= {f"read.{name}.{key}": value for key, value in (facts | {"sum": values.sum()}).items()}
    for number, block in ((1, "1"), (2, '"IBTS_Q3_gam"')):
        values = read(folder, case, "survey.dat", AT_AGE, f"block = {block}")
        computed |= {f"read.survey{number}.sum": values.sum(), f"read.survey{number}.n_values": len(values)}
    reference(case).check(computed, "read.")


def lines(folder, name, first, last):
    return np.loadtxt((folder.path / name).read_text(encoding="latin-1").split("\n")[first - 1 : last])


def test_ifop_sardine_model_file(folder):
    file = "ifop_sardina_austral_2021", "MTT0621.dat"
    landings = read(folder, *file, [YEAR, LANDINGS], 'block = "Ind"\ncolumns = { year = 1, landings_t = 2 }')
    assert (list(landings.index), landings[2002]) == (list(range(2002, 2022)), 39878)
    settings = 'block = "Frecuencia_flota"\nrow_labels = "Ind"\ncolumn_labels = "Tallas"'
    counts = read(folder, *file, [YEAR, LENGTH, Column("proportion")], settings).unstack()
    assert np.array_equal(counts, lines(folder, file[1], 36, 55))
    assert np.array_equal(counts.columns, np.arange(5.5, 20.5, 0.5))
    weights = read(folder, *file, [LENGTH, Column("weight_g")], 'block = ["Tallas", "Pesos_medios"]')
    assert (weights[5.5], weights[12]) == (1.15, 11.8)


def test_ifop_anchovy_model_file(folder):
    settings = 'block = "captura_edad"\nrow_labels = "Ind"\ncolumn_labels = 0'
    catch = read(folder, "ifop_anchoveta_2022", "MAE922.dat", AT_AGE, settings)
    assert np.array_equal(catch.unstack(), lines(folder, "MAE922.dat", 48, 73))
    assert (catch[1997, 0], catch.index[-1]) == (2049, (2022, 4))


def test_sprfmo_model_file(folder):
    file = "sprfmo_jack_mackerel_2023", "1.07.dat"
    settings = 'block = "Fcaton"\nrow_labels = "Fnames"\ncolumn_labels = 1970\ncolumns = { fleet = 1 }\n'
    columns = [Column("fleet", "text"), YEAR, LANDINGS]
    tonnes = read(folder, *file, columns, settings + 'units = { landings_t = "thousand t" }')
    assert (len(tonnes), tonnes["N_Chile", 1970], tonnes["SC_Chile_PS", 1971]) == (4 * 54, 101_690, 14_990)
    settings = 'block = "Fagecomp[1:44]"\nrow_labels = "Fageyears[1]"\ncolumn_labels = 1'
    assert np.array_equal(read(folder, *file, AT_AGE, settings).unstack(), lines(folder, file[1], 48, 91))
    settings = 'block = ["Iyears[2]", "Index[2]"]\ncolumns = { year = 1, value = 2 }'
    index = read(folder, *file, [YEAR, Column("value")], settings)
    assert (len(index), index[1984], index[2006]) == (23, 99, 112)
