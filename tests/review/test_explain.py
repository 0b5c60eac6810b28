from toy_text import append


def test_a_result_names_its_steps_and_exactly_what_it_read(toy):
    for _ in ("computed", "cached"):
        lines = toy.run("explain", "toy", "advice.quota_t", "--set", "harvest_rate=0.3").output.splitlines()
        assert lines[0] == "advice.quota_t = 600.0 t"
        assert lines[3:6] == [
            "  assessment.advice  reports/toy/assessment.py:17  reads harvest_rate",
            "    assessment.totals  reports/toy/assessment.py:12",
            "      assessment.landings  reports/toy/assessment.py:7  reads landings.csv",
        ]
        assert lines[8].startswith("  data/toy/landings.csv")
        assert lines[9:] == ["", "Parameters", "  harvest_rate = 0.3  from --set harvest_rate"]


def test_a_code_is_worded_by_the_key_or_pattern_that_declares_it(toy):
    toy.edit(
        "reports/toy/assessment.py", "Assessment(h", 'Assessment(codes={"case.*.status": {1: "low", 2: "high"}}, h'
    )
    step = '@assessment.results("case")\ndef case(run):\n    return {"case.a.status": ({2000: 1, 2001: 2}, "code")}'
    append(toy, step, "reports/toy/assessment.py")
    lines = toy.run("explain", "toy", "case.a.status").output.splitlines()
    assert lines[:2] == ["case.a.status[2000] = 1 code (low)", "case.a.status[2001] = 2 code (high)"]


def test_a_series_gives_each_entry(toy):
    output = toy.run("explain", "toy", "landings.port_t").output
    assert output.startswith("landings.port_t[Ancud] = 1200.5 t\nlandings.port_t[Quellón] = 799.5 t\n")
    assert "harvest_rate" not in output
