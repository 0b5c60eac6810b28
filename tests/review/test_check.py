from toy_text import CHAPTER, append

WEAK_FIT = """

@assessment.results("fit")
def fit(run):
    from types import SimpleNamespace as Fake

    return {"fit.health": (Fake(ok=False, problems=[Fake(kind="bound", subjects=("q",))]), "flag")}
"""


def findings(toy):
    outcome = toy.run("check")
    lines = outcome.output.splitlines()[:-1]
    assert outcome.status == (1 if lines else 0), outcome.errors
    return lines


def test_each_kind_of_finding_has_its_file_and_line(toy):
    assert findings(toy) == []
    toy.edit(CHAPTER, "(@fig-ports y @eq-cuota)", "y la CBA es de 514 t")
    toy.edit(CHAPTER, ', alt="Una barra por puerto."', "")
    toy.edit(CHAPTER, 'table("ports", "Desembarque', 'table("ports", "Con 0,578')
    toy.edit("data/toy/parameters.csv", "0.25", "0.75")
    assert [line.split(". ")[0] for line in findings(toy)] == [
        f"{CHAPTER}:3: the number '514 t' is typed",
        f"{CHAPTER}:8: the number '0,578' is typed",
        "reports/toy/_01-resumen.qmd:5: this paragraph rests on what no longer holds: la cuota es baja",
        f"{CHAPTER}:12: the figure fig-ports has no alt text.",
        f"{CHAPTER}:12: the text never refers to @fig-ports.",
    ]


def test_the_note_of_a_table_is_read_and_a_docstring_is_not(toy):
    toy.edit("reports/toy/tables.py", "digits=1)])", 'digits=1)], note="Suman 2.000 t.")')
    append(toy, '```{python}\ndef share():\n    """At the 95 % level."""\n```')
    (finding,) = findings(toy)
    assert finding.startswith("reports/toy/tables.py:7: the number '2.000 t'")


def test_a_repeated_section_is_read_once(toy):
    toy.write("reports/toy/_port.qmd", "## `{python} port`\n\nAporta 3 t.\n")
    append(toy, '```{python}\nreport.repeat("_port.qmd", port=["a", "b"])\n```')
    (finding,) = findings(toy)
    assert finding.startswith("reports/toy/_port.qmd:3: the number '3 t'")


def test_a_weak_fit_passes_only_where_its_weakness_is_acknowledged(toy):
    append(toy, WEAK_FIT, "reports/toy/assessment.py")
    assert findings(toy)[0].startswith("reports/toy/assessment.py:23: the fit fit.health is not healthy (bound)")
    append(toy, '`{python} report.health("fit.health", acknowledged=["gradient"])`')
    assert findings(toy)[0].startswith(f"{CHAPTER}:15: the fit fit.health is not healthy (bound)")
    toy.edit(CHAPTER, "gradient", "bound")
    assert findings(toy) == []
