import subprocess
import sys
import zipfile
from importlib.metadata import version

from support import pdf_pages
from toy_text import Existing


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
