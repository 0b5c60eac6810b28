"""The same inputs give the same bytes, whatever surrounds the build."""

import shutil
import subprocess
import sys
import time

import pytest

from support import Sandbox

BUILD = "build", "--engine", "embedded"


def contents(sandbox, stock):
    return {path.name: path.read_bytes() for path in (sandbox.root / "_output" / stock).glob("[!.]*")}


def start(sandbox, *arguments):
    command = [sys.executable, "-m", "caleta.cli", *BUILD, *arguments]
    return subprocess.Popen(command, cwd=sandbox.root, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)


@pytest.mark.parametrize("stock", ["centolla", "sardina"])
def test_folder_locale_time_zone_and_cache_change_no_byte(tmp_path, stock):
    here, there = Sandbox(tmp_path / "a").add(stock), Sandbox(tmp_path / "otra región" / "b").add(stock)
    assert here.run_apart(*BUILD, LC_ALL="C.UTF-8", TZ="UTC", PYTHONHASHSEED="1").status == 0
    # The second build finds its results in the cache.
    elsewhere = {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "TZ": "America/Santiago", "PYTHONHASHSEED": "2"}
    assert there.run_apart("results", stock, **elsewhere).status == 0
    assert there.run_apart(*BUILD, **elsewhere).status == 0
    assert set(contents(here, stock)) == {"informe.pdf", "informe.html", "results.json"}
    assert [name for name, content in contents(here, stock).items() if content != contents(there, stock)[name]] == []


def test_builds_at_once_do_not_mix(toy):
    rates = {"a": 0.25, "b": 0.35, "c": 0.25}
    running = [start(toy, "toy", "--set", f"harvest_rate={rate}", "--output", name) for name, rate in rates.items()]
    assert [process.wait() for process in running] == [0, 0, 0]
    for name, rate in rates.items():
        toy.build("toy", "--set", f"harvest_rate={rate}", "--no-cache")
        for file, content in contents(toy, "toy").items():
            assert (toy.root / name / "toy" / file).read_bytes() == content


def test_a_killed_build_and_a_damaged_cache_do_no_harm(toy):
    toy.build("toy", "--no-cache")
    expected = contents(toy, "toy")
    process = start(toy, "toy")
    while process.poll() is None and not list(toy.root.glob(".caleta/cache/toy/*/*")):
        time.sleep(0.005)
    process.kill()
    process.wait()
    assert contents(toy, "toy") == expected

    toy.build("toy")
    assert contents(toy, "toy") == expected
    for index, path in enumerate(sorted(toy.root.glob(".caleta/cache/toy/*/*"))):
        path.write_bytes(path.read_bytes()[: 100 * (index % 3)])
    toy.build("toy")
    assert contents(toy, "toy") == expected


def test_reports_built_side_by_side_equal_those_built_alone_and_one_fault_stops_no_other(toy):
    for name in ("second", "broken"):
        for folder in ("reports", "data"):
            shutil.copytree(toy.root / folder / "toy", toy.root / folder / name)
    toy.edit("data/second/parameters.csv", "0.25", "0.35")
    toy.edit("data/broken/landings.csv", "799.5", "-99.5")
    outcome = toy.run_apart(*BUILD)
    assert outcome.status == 2
    assert "data/broken/landings.csv, row 3" in outcome.errors
    for stock in ("toy", "second"):
        together = contents(toy, stock)
        toy.build(stock, "--no-cache")
        assert contents(toy, stock) == together
