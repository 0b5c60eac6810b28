import json
import shutil

import pytest
from hypothesis import given
from hypothesis import strategies as st

from caleta.review._comparison import Comparison
from caleta.review._diff import diff_page, diff_text
from toy_text import page_text


def record(**values):
    return {"format": 1, "stock": "x", "results": {key: {"value": value, "unit": "t"} for key, value in values.items()}}


def lines(outcome):
    return [" ".join(line.split()) for line in outcome.output.splitlines() if line]


def test_the_advice_comes_first_then_causes_results_and_guards(toy):
    shutil.copy(toy.build("toy", "--to", "html") / "results.json", toy.root / "old.json")
    assert toy.run("diff", "old.json", "old.json").status == 0
    toy.edit("data/toy/landings.csv", "799.5", "999.5")
    new = toy.build("toy", "--to", "html", "--set", "harvest_rate=0.5", "--set", "unused=2") / "results.json"
    outcome = toy.run("diff", "old.json", new, "--html", "page.html")

    assert outcome.status == 1
    assert [line for line in lines(outcome) if "SHA-256" not in line] == [
        "Status and recommendation",
        "advice.quota_t 500 t -> 1,100 t +120.0 % cause: harvest_rate, landings.csv",
        "Inputs and parameters that changed",
        "harvest_rate 0.25 -> 0.5 parameter",
        "unused 1 -> 2 parameter",
        "Results that moved, largest first (3)",
        "advice.quota_t 500 t -> 1,100 t +120.0 %",
        "landings.port_t[Quellón] 800 t -> 1,000 t +25.0 %",
        "landings.total_t 2,000 t -> 2,200 t +10.0 %",
        "Guarded paragraphs that no longer hold",
        "reports/toy/_01-resumen.qmd:5 la cuota es baja",
    ]
    assert lines(outcome)[5].startswith("landings.csv")
    assert "advice.quota_t 500 t 1.100 t +120,0 % causa: harvest_rate" in page_text(toy.root / "page.html")


def test_a_chapter_is_compared_only_in_what_it_uses(toy):
    folder = toy.build("toy", "--to", "html")
    toy.build("toy", "--to", "html", "--chapter", "resultados")
    assert toy.run("diff", folder / "results.json", folder / "resultados.results.json").status == 0


def test_results_that_appear_vanish_or_barely_move_are_shown():
    text = diff_text(Comparison(record(a=None, b=1.0, c=0.0, d=500.0), record(a=2.0, c=1.0, d=500.04, e="<b>")))
    for change in ("none -> 2.00 t", "1.00 t -> absent", "0 t -> 1.00 t", "500.00 t -> 500.04 t", "absent -> <b>"):
        assert change in text


def test_the_page_prints_text_as_typed():
    page = diff_page(Comparison(record(), record(**{"<i>": "<b>"}) | {"title": "<u>"}), ["<s>", "b"])
    assert not any(tag in page for tag in ("<i>", "<b>", "<u>", "<s>"))


@given(*[st.dictionaries(st.sampled_from("abcd"), st.none() | st.text() | st.floats(-1e15, 1e15))] * 2)
def test_a_difference_is_seen_from_both_sides_and_never_in_a_copy(first, second):
    forward, backward = Comparison(record(**first), record(**second)), Comparison(record(**second), record(**first))
    assert forward.differs() == backward.differs()
    assert not Comparison(record(**first), record(**first)).differs()
    assert f"largest first ({len(backward.results())})" in diff_text(forward)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("%PDF", "this is not JSON"),
        ("[]", 'which has "format": 1'),
        ('{"format": 1, "stock": "x"}', "new.json: results is missing"),
        (json.dumps(record(a=[1])), "new.json: results/a/value is missing, or is not"),
        (json.dumps(record(a=float("nan"))), "new.json: results/a/value"),
        (json.dumps(record() | {"stock": "y"}), "expected the results of x, found those of y"),
    ],
)
def test_a_file_that_is_not_results_gets_one_message(sandbox, text, message):
    sandbox.write("old.json", json.dumps(record()))
    sandbox.write("new.json", text)
    outcome = sandbox.run("diff", "old.json", "new.json")
    assert (outcome.status, outcome.errors.count("\n")) == (2, 1)
    assert message in outcome.errors


def test_a_parameter_that_was_blank_shows_both_sides():
    old, new = (record(a=1.0) | {"parameters": {"reference": value}} for value in ("", 900.0))
    assert "reference  blank -> 900" in diff_text(Comparison(old, new))
