"""No edit may be hidden by the cache. Every edit here keeps the file's size and time."""

import json
import shutil

import pytest

from caleta import open_run
from support import ROOT, marked_up_text


def quota(toy, **options):
    """The quota, and the steps that had to be computed for it."""
    computed = []
    return open_run("toy", project=toy.root, progress=computed.append, **options)["advice.quota_t"], computed


def test_only_the_steps_needed_are_computed(toy):
    computed = []
    assert open_run("toy", project=toy.root, progress=computed.append)["landings.total_t"] == 2000
    assert computed == ["assessment.totals", "assessment.landings"]


def test_nothing_is_computed_twice(toy):
    quota(toy)
    assert quota(toy) == (500, [])
    assert len(quota(toy, cache=False)[1]) == 3


def test_a_parameter_recomputes_only_the_steps_that_read_it(toy):
    quota(toy)
    assert quota(toy, overrides={"unused": 2}) == (500, [])
    assert quota(toy, overrides={"harvest_rate": 0.5}) == (1000, ["assessment.advice"])
    assert quota(toy) == (500, [])


@pytest.mark.parametrize(
    ("file", "old", "new", "expected"),
    [
        ("data/toy/landings.csv", "1200.5", "3200.5", 1000),
        ("data/toy/parameters.csv", "0.25", "0.75", 1500),
        ("reports/toy/assessment.py", "* 1,", "* 4,", 2000),
    ],
)
def test_an_edit_to_data_a_parameter_or_a_step_is_seen(toy, file, old, new, expected):
    assert quota(toy)[0] == 500
    toy.edit(file, old, new)
    assert quota(toy)[0] == expected


def test_an_edit_to_the_package_is_seen(toy):
    shutil.copytree(
        ROOT / "analysis" / "caleta", toy.root / "lib" / "caleta", ignore=shutil.ignore_patterns("__pycache__")
    )
    toy.edit("reports/toy/assessment.py", "* 1,", "* natural_mortality.jensen(1),")
    toy.edit("reports/toy/assessment.py", "LANDINGS =", "from caleta.biology import natural_mortality\nLANDINGS =")

    def quota_apart():
        outcome = toy.run_apart(
            "results", "toy", "--json", PYTHONPATH=str(toy.root / "lib"), PYTHONDONTWRITEBYTECODE=""
        )
        return json.loads(outcome.output)["results"]["advice.quota_t"]["value"]

    assert quota_apart() == 750
    toy.edit("lib/caleta/biology/natural_mortality.py", "return 1.5 * k", "return 2.5 * k")
    assert quota_apart() == 1250


def test_a_file_that_a_step_opens_itself_is_seen(toy):
    toy.write("reports/toy/factor.txt", "2")
    toy.edit(
        "reports/toy/assessment.py", "* 1,", "* float(open(__file__.replace('assessment.py', 'factor.txt')).read()),"
    )
    assert quota(toy)[0] == 1000
    toy.edit("reports/toy/factor.txt", "2", "3")
    assert quota(toy)[0] == 1500


def test_an_optional_parameter_that_appears_is_seen(toy):
    toy.edit("reports/toy/assessment.py", "* 1,", "* (2 if run.has('double') else 1),")
    assert quota(toy)[0] == 500
    toy.edit("data/toy/parameters.csv", "unused", "double")
    assert quota(toy)[0] == 1000


def test_damaged_entries_are_computed_again(toy):
    quota(toy)
    entries = [path for path in (toy.root / ".caleta").rglob("*") if path.is_file()]
    for path in entries:
        path.write_bytes(path.read_bytes()[:-1] + b"!")
    assert entries
    assert quota(toy) == (500, ["assessment.advice", "assessment.totals", "assessment.landings"])


def test_a_varied_run_leaves_the_base_alone(toy):
    run = open_run("toy", project=toy.root)
    assert run.vary(harvest_rate=0.1)["advice.quota_t"] == pytest.approx(200)
    assert run["advice.quota_t"] == 500


def test_a_caller_cannot_alter_a_step_for_the_next(toy):
    run = open_run("toy", project=toy.root)
    landings = run._evaluator.code.module("assessment").landings(run)
    landings.iloc[0] = 0
    assert run["landings.total_t"] == 2000


@pytest.mark.parametrize(
    ("old", "new"),
    [("* 1,", "* float(open({!r}).read()),"), ("LANDINGS =", "F = float(open({!r}).read())\nLANDINGS =")],
)
def test_a_file_outside_the_project_is_seen_whether_a_step_or_its_module_opens_it(toy, old, new):
    toy.edit("reports/toy/assessment.py", old, new.format(str(toy.root.parent / "factor.txt")))
    if "F =" in new:
        toy.edit("reports/toy/assessment.py", "* 1,", "* F,")
    for factor in (2, 3):
        toy.write("../factor.txt", str(factor))
        outcome = toy.run_apart("results", "toy", "--json")
        assert json.loads(outcome.output)["results"]["advice.quota_t"]["value"] == 500 * factor


@pytest.mark.parametrize("statement", ["import common", "import os, common", "from common import FACTOR as common"])
def test_an_edit_to_a_module_shared_between_reports_is_seen(toy, statement):
    toy.edit("reports/toy/assessment.py", "LANDINGS =", f"{statement}\nLANDINGS =")
    toy.edit("reports/toy/assessment.py", "* 1,", "* getattr(common, 'FACTOR', common),")
    for factor in (2, 30):
        toy.write("common.py", f"FACTOR = {factor}")
        outcome = toy.run_apart("results", "toy", "--json", PYTHONPATH=str(toy.root))
        assert json.loads(outcome.output)["results"]["advice.quota_t"]["value"] == 500 * factor


def test_an_edit_to_a_module_that_only_a_chapter_imports_is_seen(toy):
    document = toy.root / "reports/toy/informe.qmd"
    cell = "\n\n```{python}\nimport common\n```\n\nPuerto de `{python} common.PORT`.\n"
    toy.write(document, document.read_text(encoding="utf-8") + cell)
    for port in ("Ancud", "Quellón"):
        toy.write("common.py", f"PORT = {port!r}")
        toy.run_apart("build", "toy", "--engine", "embedded", "--to", "html", PYTHONPATH=str(toy.root))
        assert f"Puerto de {port}." in marked_up_text(toy.root / "_output/toy/informe.html")


def test_an_installed_library_is_cached_until_it_is_installed_anew_even_with_the_same_version(toy):
    toy.edit("reports/toy/assessment.py", "LANDINGS =", "import common\nLANDINGS =")
    toy.edit("reports/toy/assessment.py", "* 1,", "* common.factor(),")
    (toy.root / "site/common-1.0.dist-info").mkdir(parents=True)
    toy.write("site/common-1.0.dist-info/METADATA", "Name: common\nVersion: 1.0\n")
    for factor in (2, 30):
        toy.write("site/common.py", f"import sys\ndef factor():\n print('ran', file=sys.stderr)\n return {factor}")
        toy.write("site/common-1.0.dist-info/RECORD", f"common.py,sha256={factor},\n")
        runs = [toy.run_apart("results", "toy", "--json", PYTHONPATH=str(toy.root / "site")) for _ in range(2)]
        assert [json.loads(run.output)["results"]["advice.quota_t"]["value"] for run in runs] == [500 * factor] * 2
        assert ["ran" in run.errors.split() for run in runs] == [True, False]
