import json


def verify(toy, *options):
    outcome = toy.run("verify", "toy", "--against", "given.json", *options)
    return outcome.status, " ".join(outcome.output.split())


def test_the_verdict_is_by_chapter_and_names_what_differs(toy):
    given = json.loads(toy.run("results", "toy", "--json").output)
    given["versions"]["numpy"] = "1.0"
    toy.write("given.json", json.dumps(given))
    status, text = verify(toy)
    assert status == 0
    assert "numpy 1.0 ->" in text and "toy: reproduced: 4 results agree (relative tolerance 1e-05" in text

    toy.edit("data/toy/parameters.csv", "0.25", "0.26")
    status, text = verify(toy)
    assert status == 1
    for part in ("resumen NOT reproduced", "resultados reproduced", "harvest_rate 0.25 -> 0.26", "parameters.csv"):
        assert part in text
    assert verify(toy, "--tolerance", "0.05")[0] == 0


def test_a_file_that_only_a_table_reads_is_named_where_it_differs(toy):
    toy.write("data/toy/boats.csv", "boats\n3\n")
    toy.edit(
        "reports/toy/tables.py",
        "def ports(run):",
        'def ports(run):\n    run.table(Schema("boats.csv", [Column("boats")]))',
    )
    toy.edit("reports/toy/tables.py", "import landings", "import Column, Schema, landings")
    (toy.build("toy", "--to", "html") / "results.json").rename(toy.root / "given.json")
    assert "boats.csv" not in verify(toy)[1]
    toy.write("data/toy/boats.csv", "boats\n4\n")
    assert "boats.csv" in verify(toy)[1]
    outcome = toy.run("diff", "given.json", toy.build("toy", "--to", "html") / "results.json")
    assert outcome.status == 1 and "boats.csv" in outcome.output


def test_a_modified_chapter_is_reproduced_only_with_its_options(toy):
    folder = toy.build("toy", "--to", "html", "--chapter", "resumen", "--set", "harvest_rate=0.3")
    (folder / "resumen.results.json").rename(toy.root / "given.json")
    status, text = verify(toy)
    assert status == 1 and "made with --set harvest_rate=0.3" in text
    assert verify(toy, "--set", "harvest_rate=0.3")[0] == 0


def test_a_result_that_this_run_lacks_is_a_mismatch(toy):
    values = toy.results("toy") | {"other.key": 1}
    results = {key: {"value": value} for key, value in values.items()}
    toy.write("given.json", json.dumps({"format": 1, "stock": "toy", "results": results}))
    status, text = verify(toy)
    assert status == 1 and "other.key 1 -> absent" in text
