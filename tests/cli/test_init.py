"""Starting a project, and keeping its copy of the format in step with later releases."""

import json
import shutil
import subprocess
import sys
import zipfile

import pytest

from caleta import _shipped
from support import ROOT


def files(folder):
    return _shipped.read_folder(folder)


def test_a_new_project_computes_its_example_from_a_folder_inside(sandbox):
    project = sandbox.root.parent / "mi proyecto ñ"
    assert sandbox.run("init", project, "--example", "centolla").status == 0
    assert files(project / "data" / "centolla") == files(ROOT / "data" / "centolla")
    sandbox.root = project / "data" / "centolla"
    assert sandbox.results("centolla")["lca.catch_t"] == pytest.approx(546.5)


def test_init_never_overwrites(sandbox):
    sandbox.add("centolla").write("data/centolla/parameters.csv", "mine")
    before = files(sandbox.root)
    assert "is a project already" in sandbox.run("init", ".").errors
    assert "exists already" in sandbox.run("init", ".", "--example", "centolla").errors
    assert "found a file" in sandbox.run("init", "_quarto.yml").errors
    outcome = sandbox.run("init", "other", "--example", "centola")
    assert (outcome.status, "centolla" in outcome.errors) == (2, True)
    assert files(sandbox.root) == before


def test_a_later_release_refreshes_the_format_and_loses_no_edit(tmp_path, monkeypatch):
    release, copy = tmp_path / "release" / _shipped.FORMAT, tmp_path / "copy"
    monkeypatch.setattr(_shipped, "shipped", lambda name: tmp_path / "release" / name)

    def put(folder, texts):
        folder.mkdir(parents=True, exist_ok=True)
        for name, text in texts.items():
            (folder / name).write_bytes(text.encode())

    put(release, dict.fromkeys(["plain.lua", "edited.lua", "kept.typ", "style.css", "dropped.lua"], "old\n"))
    assert _shipped.refresh_format(copy) == []
    put(copy, dict.fromkeys(["edited.lua", "kept.typ", "style.css"], "mine") | {"plain.lua": "old\r\n"})
    put(release, dict.fromkeys(["plain.lua", "edited.lua", "style.css", "added.lua"], "new"))
    (release / "dropped.lua").unlink()

    (message,) = _shipped.refresh_format(copy)
    assert "edited.lua.edited-1" in message
    assert _shipped.refresh_format(copy) == []
    found = files(copy)
    assert json.loads(found.pop("shipped.json")).keys() == files(release).keys()
    assert found == dict.fromkeys(["plain.lua", "edited.lua", "added.lua"], b"new") | dict.fromkeys(
        ["edited.lua.edited-1", "kept.typ", "style.css"], b"mine"
    )


def test_a_project_whose_format_is_outdated_still_builds(toy):
    folder = toy.root / _shipped.FORMAT
    shutil.rmtree(folder / "filters")
    (folder / "template.html").write_text("old")
    (folder / "shipped.json").write_text(json.dumps({"template.html": _shipped._digest(b"old")}))
    toy.build("toy", "--to", "html")
    assert files(folder) == _shipped.format_files()


def test_the_wheel_holds_what_init_and_new_copy(tmp_path):
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True)
    with zipfile.ZipFile(*tmp_path.glob("*.whl")) as wheel:
        held = set(wheel.namelist())
    wanted = [
        f"{folder}/{name}"
        for folder in ("_extensions", "data", "reports", "templates")
        for name in files(ROOT / folder)
    ]
    assert {f"caleta_shipped/{name}" for name in [*wanted, "_quarto.yml"]} <= held
