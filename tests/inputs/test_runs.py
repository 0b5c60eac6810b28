"""The reader as an assessment meets it: parameters, warnings, provenance and the cache."""

import pytest

from caleta.assessment import open_run
from caleta.assessment._record import record
from caleta.errors import InputError
from support import Sandbox

KEY = "size.mean_catch_mm"


@pytest.fixture
def project(tmp_path):
    sandbox = Sandbox(tmp_path).add("centolla")
    sandbox.write("data/centolla/catch_at_length.csv", "desde,hasta,captura,peso\n90,92,3000,500\n92,94,1000,500")
    sandbox.write("data/centolla/parameters.csv", "name,value\nlandings_t,2")
    return sandbox


def recorded(project, **overrides):
    return record(open_run("centolla", project=project.root, overrides=overrides), [KEY])


def test_parameters_from_a_spanish_spreadsheet(project):
    (project.root / "data/centolla/parameters.csv").unlink()
    text = "Nombre;Valor\nlandings_t;1.546,5\nlw_b;3,152\ncatch_basis;sample\nlw_a;-\n\nFuente: IFOP"
    project.write("data/centolla/parameters.txt", text)
    run = open_run("centolla", project=project.root)
    assert (run.parameter("landings_t"), run.parameter("lw_b"), run.has("lw_a")) == (1546.5, 3.152, False)
    assert recorded(project)["warnings"] == ["data/centolla/parameters.txt, row 7 ('Fuente: IFOP'): left out as notes."]
    with pytest.raises(InputError, match=r"parameters.txt, row 3, column Valor \(value\) \(lw_b\): expected"):
        run.parameter("lw_b", below=3)


def test_a_parameter_in_another_unit_is_refused(project):
    project.write("data/centolla/parameters.csv", "name,value,unit\nlandings_t,2000,kg")
    with pytest.raises(InputError, match="row 2, column unit: expected the value in the unit that the name landings_t"):
        recorded(project)


def test_files_that_appear_later_reach_a_cached_step(project):
    assert recorded(project)["results"][KEY]["value"] == 90.5
    project.write("data/centolla/otro.csv", "desde,hasta,captura,peso\n90,92,2000,500\n92,94,2000,500")
    project.write("data/centolla/inputs.toml", '[catch_at_length]\nfile = "otro.csv"')
    after = recorded(project)
    assert after["results"][KEY]["value"] == 91
    assert {"inputs.toml", "otro.csv"} <= set(after["inputs"])
    assert "catch_at_length.csv is not read" in after["warnings"][0]


@pytest.mark.parametrize(
    ("landings", "basis", "warns"),
    [(2.1, "raised", False), (2000, "raised", True), (2000, "sample", False), (0.002, "sample", True)],
)
def test_catch_times_weight_far_from_the_landings(project, landings, basis, warns):
    warnings = recorded(project, landings_t=landings, catch_basis=basis)["warnings"]
    assert any("Catch times mean weight gives 2 t" in warning for warning in warnings) == warns


def test_a_row_typed_by_hand_may_stop_at_its_value(project):
    header = "name,value,unit,description,source\nlandings_t,2,t,Desembarque,IFOP\n"
    project.write("data/centolla/parameters.csv", header + "lw_b,3.05\n")
    assert open_run("centolla", project=project.root).parameter("lw_b") == 3.05
    project.write("data/centolla/parameters.csv", header + "lw_b,3,05\n")
    with pytest.raises(InputError, match="row 3: expected 5 cells, found 3"):
        open_run("centolla", project=project.root)


def test_a_misspelt_option_is_not_ignored_in_silence(project):
    project.write("data/centolla/parameters.csv", "name,value\nlandings_t,2\ncohort_metod,jones")
    (warning,) = recorded(project)["warnings"]
    assert "row 3, column name: cohort_metod does not set the option cohort_method" in warning


def test_a_decimal_comma_in_set_is_explained_where_the_parameter_is_blank(project):
    project.write("data/centolla/parameters.csv", "name,value\nlandings_t,\nlw_b,3")
    with pytest.raises(InputError, match="decimal point"):
        recorded(project, landings_t="1,5")
