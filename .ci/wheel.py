"""Install the wheel in a clean environment, away from the checkout, and build new projects there.

The wheel is made from the source distribution, as pip makes it, so that a file missing from either shows.
"""

import os
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
METHODS = {"length-cohort": "es", "swept-area": "en", "length-model": "es", "vpa": "en"}


def run(*command: str | Path, cwd: Path) -> None:
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    subprocess.run(command, cwd=cwd, env=environment, check=True)


def check(scratch: Path) -> None:
    run(sys.executable, "-m", "hatchling", "build", "--target", "sdist", "--directory", scratch, cwd=ROOT)
    venv.create(scratch / "environment", with_pip=True)
    programs = scratch / "environment" / ("Scripts" if os.name == "nt" else "bin")
    pip, caleta = (programs / "python", "-m", "pip", "--quiet"), programs / "caleta"
    run(*pip, "wheel", "--no-deps", *scratch.glob("*.tar.gz"), cwd=scratch)
    run(*pip, "install", "--constraint", ROOT / "requirements.lock", *scratch.glob("*.whl"), cwd=scratch)

    project = scratch / "evaluación anual"
    run(caleta, "init", project, "--example", "centolla", cwd=scratch)
    for method, language in METHODS.items():
        run(caleta, "new", method, "--method", method, "--lang", language, cwd=project / "data")
    run(caleta, "build", "--engine", "embedded", cwd=project / "reports")
    run(caleta, "verify", "centolla", cwd=project)
    for stock in ("centolla", *METHODS):
        if not (project / "_output" / stock / "informe.pdf").read_bytes().startswith(b"%PDF"):
            sys.exit(f"{stock}: the installed wheel made no PDF.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        check(Path(folder))
