import hashlib
import json
import shutil

import pytest


def test_results_json_stands_alone_with_provenance(toy):
    toy.edit("reports/toy/assessment.py", "def advice(run):", "def advice(run):\n    print('noise')")
    content = json.loads(toy.run("results", "toy", "--json").output)
    assert (content["format"], content["stock"]) == (1, "toy")
    assert content["results"]["landings.port_t[Ancud]"]["value"] == 1200.5
    assert (
        content["inputs"]["landings.csv"]
        == hashlib.sha256((toy.root / "data/toy/landings.csv").read_bytes()).hexdigest()
    )
    step = content["steps"][content["results"]["advice.quota_t"]["step"]]
    assert (step["parameters"], step["steps"]) == (["harvest_rate"], ["assessment.totals"])


def test_another_data_folder_and_overrides(toy):
    shutil.copytree(toy.root / "data/toy", toy.root / "other")
    toy.edit("other/landings.csv", "799.5", "299.5")
    assert toy.results("toy", "--data", "other", "--set", "harvest_rate=0.5")["advice.quota_t"] == 750


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["results", "toi"], "Did you mean 'toy'?"),
        (["results", "toy", "--set", "harvest=1"], "Did you mean 'harvest_rate'?"),
        (["results", "toy", "--set", "harvest_rate"], "expected NAME=VALUE"),
        (["results", "toy", "--set", "harvest_rate=0,3"], "expected a number with a decimal point"),
        (["results", "toy", "--set", "harvest_rate=-1"], "--set harvest_rate: expected a number above 0, found '-1'"),
        (["results", "toy", "--data", "nowhere"], "the data folder is missing"),
        (["verify", "toy"], "reports/toy/published.csv: the file is missing"),
        (["build", "toy", "--to", "odt"], "expected any of pdf, html, docx"),
        (["build", "toy", "--final", "--set", "unused=2"], "cannot go with --data or --set"),
        (["build", "toy", "--chapter", "resultados", "--final", "--set", "unused=2"], "cannot go with --data or --set"),
        (["build", "toy", "--chapter", "resultado"], "Did you mean 'resultados'?"),
        (["build", "toy", "--against", "old.json"], "old.json: cannot be read"),
        (["build", "toy", "--against", "old.json", "--to", "pdf"], "it needs html in --to"),
        (["verify", "toy", "--against", "data"], "data: cannot be read"),
        (["explain", "toy", "advice.quota"], "Did you mean 'advice.quota_t'?"),
        (["explain", "toy", "quota_t"], "Did you mean 'advice.quota_t'?"),
        (["check", "toi"], "Did you mean 'toy'?"),
        (["preview", "toi"], "Did you mean 'toy'?"),
        (["bundle", "toy", "--output", "data"], "data: cannot be written"),
    ],
)
def test_bad_usage_exits_2_with_one_message(toy, arguments, message):
    outcome = toy.run(*arguments)
    assert (outcome.status, outcome.errors.count("\n")) == (2, 1)
    assert message in outcome.errors


def test_a_failing_step_is_named_by_file_and_line(toy):
    toy.edit("reports/toy/assessment.py", "* 1,", "* missing,")
    outcome = toy.run("results", "toy")
    assert outcome.status == 2
    assert outcome.errors == "error: reports/toy/assessment.py:19: NameError: name 'missing' is not defined\n"


def test_verify_takes_the_corrected_value_of_an_erratum_and_exits_1_on_a_mismatch(toy):
    rows = [
        "advice.quota_t,900,t,Table 1,erratum,0.01,501",
        "landings.total_t,2001,t,,close,0.001,",
        "gone,1,,,no-data,,",
    ]
    toy.write("reports/toy/published.csv", "\n".join(["key,published,unit,where,status,rel_tol,reproduced", *rows]))
    assert toy.run("verify", "toy").status == 0
    outcome = toy.run("verify", "toy", "--set", "harvest_rate=0.45")
    assert outcome.status == 1
    assert "MISMATCH advice.quota_t: expected 501 within 1%, found 900" in outcome.output
