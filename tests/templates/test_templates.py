"""What ``caleta new`` writes, on its own sample data."""

import re
import shutil

import pandas as pd
import pytest

from caleta._shipped import read_folder
from caleta.cli._new import Method, _assemble
from support import ROOT, pdf_pages

METHODS = [method.value for method in Method]
QUICK = {
    "vpa": "bootstrap_replicates,20\nrisk_draws,1000\n",
    "length-model": "jitter_starts,1\nretrospective_peels,1\nhindcast_years,1\n",
}


def start(sandbox, method, language="es"):
    assert sandbox.run("new", "pez", "--method", method, "--lang", language).status == 0
    with (sandbox.root / "data/pez/parameters.csv").open("a") as file:
        file.write(QUICK.get(method, "").replace("\n", ",,,\n"))
    return sandbox.root / "data" / "pez"


@pytest.mark.parametrize("language", ["es", "en"])
@pytest.mark.parametrize("method", METHODS)
def test_check_finds_only_the_marked_places(sandbox, method, language):
    start(sandbox, method, language)
    outcome = sandbox.run("check", "pez")
    *findings, _ = outcome.output.splitlines()
    assert (outcome.status, len(findings)) == (1, 7), outcome
    assert all("to-write" in finding for finding in findings)

    text = "".join(_assemble(method, language, "pez").values())
    assert not re.search(r"(?i)centolla|sardina|jurel|camar[oó]n|\bloco\b|regi[oó]n\b|chile|@@|<<|>>", text)
    if language == "en":
        chapters = "".join(path.read_text(encoding="utf-8") for path in sandbox.root.glob("reports/pez/*.qmd"))
        assert not re.search("[áéíóúñ]", chapters)


def test_final_waits_for_the_authors_words_and_the_sample_shows_on_every_page(sandbox):
    start(sandbox, "swept-area")
    draft = pdf_pages(sandbox.build("pez", "--to", "pdf") / "informe.pdf")
    assert " ".join(draft).count("Por escribir") == 3
    refused = sandbox.run("build", "pez", "--final", "--engine", "embedded")
    assert refused.status == 2
    assert "reports/pez/_06-discusion.qmd:" in refused.errors
    assert "reports/pez/informe.qmd:7:" in refused.errors

    for path in sandbox.root.glob("reports/pez/*.qmd"):
        text = re.sub(r"::: to-write.*?:::", "Mi texto.", path.read_text(encoding="utf-8"), flags=re.DOTALL)
        path.write_text(re.sub(r"\[.*\]\{\.to-write\}", "Mío", text), encoding="utf-8")
    assert sandbox.run("check", "pez").status == 0
    pages = pdf_pages(sandbox.build("pez", "--final", "--to", "pdf") / "informe.pdf")
    assert all("datos de ejemplo" in page.lower() for page in pages)


def test_the_notice_lasts_until_every_sample_is_replaced(sandbox):
    data = start(sandbox, "length-cohort")
    table = pd.read_csv(data / "catch_at_length.csv").drop(columns="source")
    table.to_csv(data / "catch_at_length.csv", sep=";", index=False, encoding="utf-16")
    assert "sample data: catch_at_length.csv, landings_t, " in sandbox.run("results", "pez").errors
    table.assign(catch_n=table["catch_n"] + 1).to_csv(data / "catch_at_length.csv", index=False)
    assert "sample data: landings_t, " in sandbox.run("results", "pez").errors


def test_centollas_two_files_give_centollas_results_and_no_notice(sandbox):
    data = start(sandbox.add("centolla"), "length-cohort")
    for name in ("catch_at_length.csv", "parameters.csv"):
        shutil.copy(ROOT / "data" / "centolla" / name, data)
    theirs = {key: value for key, value in sandbox.results("centolla").items() if key.startswith(("lca.", "tb."))}
    assert len(theirs) > 50
    assert theirs.items() <= sandbox.results("pez").items()
    assert theirs.items() <= sandbox.results("pez", "--data", ROOT / "data" / "centolla").items()
    assert "de ejemplo" not in " ".join(pdf_pages(sandbox.build("pez", "--to", "pdf") / "informe.pdf"))


@pytest.mark.parametrize(("method", "ahead"), [("swept-area", 1), ("length-model", 1), ("vpa", 2)])
def test_next_years_rows_move_every_year(sandbox, method, ahead):
    for path in start(sandbox, method).glob("*.csv"):
        if "year" in (table := pd.read_csv(path)):
            pd.concat([table, table[table["year"] == 2025].assign(year=2026)]).to_csv(path, index=False)
    pages = pdf_pages(sandbox.build("pez", "--to", "pdf") / "informe.pdf")
    assert "2025" not in pages[1]
    assert f"Para {2026 + ahead} se recomienda" in pages[1]
    assert f"Fijar la captura de {2026 + ahead}" in " ".join(pages)


def test_new_never_overwrites_nor_leaves_the_project(sandbox):
    start(sandbox, "vpa")
    (sandbox.root / "data" / "mío").mkdir()
    sandbox.write("data/mío/catch_at_age.csv", "mine")
    before = read_folder(sandbox.root.parent)
    for stock in ("pez", "../otro", "a b", ""):
        assert sandbox.run("new", stock, "--method", "swept-area").status == 2
    assert read_folder(sandbox.root.parent) == before
    assert sandbox.run("new", "mío", "--method", "vpa").status == 0
    assert read_folder(sandbox.root / "data" / "mío") == {"catch_at_age.csv": b"mine"}
