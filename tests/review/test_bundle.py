import re
import subprocess
import sys
import zipfile
from importlib.metadata import version

from support import pdf_pages
from toy_text import Existing, page_text


def unpack(project, stock, folder):
    outcome = project.run("bundle", stock, "--output", "sent.zip")
    assert outcome.status == 0, outcome.errors
    with zipfile.ZipFile(project.root / "sent.zip") as archive:
        archive.extractall(folder)
        names = archive.namelist()
    return Existing(folder), names


def test_a_bundle_reproduces_in_an_empty_folder_with_its_own_caleta(toy, tmp_path):
    toy.write("reports/toy/.notes", "private")
    toy.write("reports/toy/extra.py", "import hypothesis\n")
    (toy.root / "reports/toy/references.bib").rename(toy.root / "shared.bib")
    toy.edit("reports/toy/informe.qmd", "references.bib", "../../shared.bib")
    received, names = unpack(toy, "toy", tmp_path / "revisión externa")
    assert {"informe.pdf", "results.json", "README.md", "data/toy/landings.csv", "reports/toy/informe.qmd"} < {*names}
    assert not [name for name in names if "__pycache__" in name or "/." in f"/{name}"]
    pins = (received.root / "requirements.lock").read_text().split()
    assert {f"{name}=={version(name)}" for name in ("numpy", "pillow", "typst", "hypothesis")} < {*pins}
    assert not [pin for pin in pins if pin.startswith(("caleta", "ruff"))]

    def reproduce():
        command = [sys.executable, received.root / "reproduce.py", "--no-install"]
        return subprocess.run(command, capture_output=True, encoding="utf-8")

    done = reproduce()
    assert (done.returncode, "toy: reproduced" in done.stdout) == (0, True), done.stderr
    assert pdf_pages(received.root / "_output/toy/informe.pdf") == pdf_pages(received.root / "informe.pdf")

    received.edit("analysis/caleta/assessment/_results.py", "Result(value if math", "Result(2 * value if math")
    done = reproduce()
    assert (done.returncode, "toy: NOT reproduced" in done.stdout) == (1, True)


def test_a_file_from_outside_the_project_is_refused(toy):
    (toy.root / "reports/toy/references.bib").rename(toy.root.parent / "mine.bib")
    toy.edit("reports/toy/informe.qmd", "references.bib", "../../../mine.bib")
    outcome = toy.run("bundle", "toy", "--output", "sent.zip")
    assert (outcome.status, "mine.bib: the report uses this file" in outcome.errors) == (2, True)


def test_a_module_that_the_zip_would_lack_is_refused(toy):
    toy.write("common.py", "")
    toy.edit("reports/toy/assessment.py", "LANDINGS =", "import common\nLANDINGS =")
    outcome = toy.run_apart("bundle", "toy", "--output", "sent.zip", PYTHONPATH=str(toy.root))
    assert (outcome.status, "common.py: the report imports this module" in outcome.errors) == (2, True)
    assert not (toy.root / "sent.zip").exists()


def test_the_whole_round_of_a_review_of_sardina(sandbox, tmp_path):
    received, _ = unpack(sandbox.add("sardina"), "sardina", tmp_path / "reviewer")
    verdict = received.run("verify", "sardina", "--against", "results.json")
    assert verdict.status == 0 and re.search(r"resultados +reproduced", verdict.output)

    change = ["--set", "q_prior_sd=0.2"]
    folder = received.build("sardina", "--chapter", "resultados", "--to", "html", *change)
    assert "Corrida modificada: q_prior_sd = 0,2" in page_text(folder / "resultados.html")

    difference = received.run("diff", "results.json", folder / "resultados.results.json")
    assert difference.status == 1
    advice, inputs = re.search(
        r"(?s)Status and recommendation\n(.*?)\n\nInputs.*?\n(.*?)\n\n", difference.output
    ).groups()
    # Both catches come from a separate implementation of the model.
    assert re.search(r"14,040 t -> 8,319 t .*cause: q_prior_sd$", advice, re.MULTILINE)
    assert re.search(r"-> over-exploited .*cause: q_prior_sd$", advice, re.MULTILINE)
    assert inputs.split() == ["q_prior_sd", "0.1", "->", "0.2", "parameter"]
