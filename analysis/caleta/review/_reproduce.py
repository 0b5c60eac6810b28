"""Rebuild the report in this folder, and say whether it gives the author's results.json.

    python reproduce.py

This installs the pinned libraries and the enclosed Caleta in .venv, and runs the report's code: do it only with a
bundle that you trust. It exits with 0 where the results are reproduced and 1 where they are not.
"""

import argparse
import json
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent


def run(*command: str | Path) -> None:
    environment = os.environ | {"PYTHONPATH": str(ROOT / "analysis")}
    if status := subprocess.run(command, cwd=ROOT, env=environment, check=False).returncode:
        sys.exit(status)


def install(wanted: str) -> Path:
    here, there = sys.version_info[:2], tuple(map(int, wanted.split(".")[:2]))
    if here != there:
        print(f"warning: the author used Python {wanted}; the pinned libraries may not suit this one.", flush=True)
    python = ROOT / ".venv" / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    print("Installing the pinned libraries in .venv.", flush=True)
    run(sys.executable, "-m", "venv", ".venv")
    run(python, "-m", "pip", "install", "--quiet", "--requirement", "requirements.lock", "--editable", ".")
    return python


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--no-install", action="store_true", help="use the libraries of this Python, with no network")
    arguments = parser.parse_args()
    author = json.loads((ROOT / "results.json").read_text(encoding="utf-8"))
    python = sys.executable if arguments.no_install else install(author["versions"]["python"])
    run(python, "-m", "caleta.cli", "build", author["stock"], "--engine", "embedded")
    run(python, "-m", "caleta.cli", "verify", author["stock"], "--against", "results.json")


if __name__ == "__main__":
    main()
