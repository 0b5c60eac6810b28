import pytest

from caleta.errors import InputError
from caleta.inputs import Column, Schema, adjacent_classes
from caleta.inputs._folder import DataFolder
from caleta.inputs._tables import read_table

SCHEMA = Schema(
    "catch.csv",
    [Column("lower"), Column("upper", blank=True), Column("catch", at_least=0), Column("weight", optional=True)],
    key=["lower"],
    rules=adjacent_classes("lower", "upper"),
)


def read(folder, text):
    (folder / "catch.csv").write_text(text, encoding="utf-8")
    return read_table(SCHEMA, DataFolder(folder, "data"))


def test_rows_are_sorted_and_other_columns_ignored(tmp_path):
    table = read(tmp_path, "note,lower,upper,catch\nx,2,,5\ny,1,2,7\n")
    assert list(table.columns) == ["lower", "upper", "catch"]
    assert list(table["catch"]) == [7, 5]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("1,2,5\n2,3,-4", "data/catch.csv, row 3, column catch: expected a number of at least 0, found '-4'"),
        ("1,2,many", "row 2, column catch: expected a number of at least 0, found 'many'"),
        ("1,2,inf", "row 2, column catch"),
        ("1,2,\n2,3,1", "row 2, column catch: expected a number of at least 0, found an empty cell"),
        ("1,2,5\n1,2,6", "row 3, column lower: expected each lower only once"),
        ("1,2,5\n3,4,6", "row 2, column upper: expected the lower bound of the next class"),
        ("", "no rows"),
    ],
)
def test_a_fault_is_named_by_file_row_and_column(tmp_path, rows, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, f"lower,upper,catch\n{rows}\n")


def test_several_faults_come_at_once(tmp_path):
    with pytest.raises(InputError, match=r"row 2, column catch.*\n.*row 3, column lower"):
        read(tmp_path, "lower,upper,catch\n1,2,-1\nx,3,1\n")


def test_a_missing_column_suggests_the_nearest(tmp_path):
    with pytest.raises(InputError, match=r"the column catch is missing. Did you mean 'cacth'"):
        read(tmp_path, "lower,upper,cacth\n1,2,3\n")
