"""The HTML draft in a real browser, from both typesetters."""

import csv
import shutil

import pytest

from browser import DESKTOP, PHONE, chromium
from caleta.render._options import find_quarto
from support import Sandbox
from toy_text import append, page_text

HOSTILE = "</script><b>x|y"
TEXT = """
Un tercio es `{python} report.number(report["advice.quota_t"] / 3, unit="t")`, con una tasa de
`{python} report.parameter("harvest_rate")`.

```{python}
report.table("grid", "Ancha.", rows=2, columns=16)
```

| a | b |
|---|---|
| =2+2 | ñ |

: Escrita. {#tbl-written}
"""


@pytest.fixture(scope="module", params=["embedded", "quarto"])
def draft(request, tmp_path_factory):
    """A second draft, after the quota went from 500 t to 1,575 t and its guard failed."""
    if request.param == "quarto" and not find_quarto():
        pytest.skip("Quarto is not installed (put it on PATH or in QUARTO_PATH)")
    toy = Sandbox(tmp_path_factory.mktemp("draft") / "project").add_toy()
    append(toy, TEXT)
    toy.write("data/toy/landings.csv", f"port,catch_t\n=1+1,1200.123456789012\n{HOSTILE},799.876543210988\n")
    shutil.copy(toy.build("toy", "--to", "html") / "results.json", toy.root / "old.json")
    toy.edit("data/toy/landings.csv", "799.", "899.")
    toy.edit("data/toy/parameters.csv", "0.25", "0.75")
    outcome = toy.run("build", "toy", "--to", "html", "--against", "old.json", "--engine", request.param)
    assert outcome.status == 0, outcome.errors
    return shutil.copy(toy.root / "_output/toy/informe.html", toy.root.parent / "alone.html")


@pytest.fixture(scope="module")
def browser():
    with chromium() as opened:
        yield opened


@pytest.fixture
def page(browser, draft):
    page, faults = browser.new_page(viewport=DESKTOP, offline=True), []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("request", lambda sent: sent.url.startswith((draft.as_uri(), "data:")) or faults.append(sent.url))
    page.goto(draft.as_uri())
    yield page
    page.close()
    assert faults == []


def words(locator):
    return " ".join(locator.inner_text().split())


def download(page, label):
    with page.expect_download() as started:
        page.locator(f"#{label} .download").click()
    assert started.value.suggested_filename == f"{label}.csv"
    with started.value.path().open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))


def test_a_click_shows_a_numbers_key_value_and_inputs(page):
    page.locator('[data-key="advice.quota_t"]').click()
    shown = words(page.get_by_role("dialog"))
    assert all(part in shown for part in ("advice.quota_t", "1575.0 t", "landings.csv", "harvest_rate = 0.75"))
    assert "unused" not in shown
    page.get_by_role("button", name="Cerrar").click()
    page.get_by_role("button", name="525").click()
    assert "525.0 t En el borrador anterior 167 t Resultados que lee advice.quota_t" in words(
        page.get_by_role("dialog")
    )


def test_each_changed_number_has_its_old_value(page):
    changed = [(number.text_content(), number.get_attribute("data-old")) for number in page.locator(".changed").all()]
    expected = [("1.575 t", "500 t"), ("2.100 t", "2.000 t"), ("899,9", "799,9"), ("525 t", "167 t"), ("0,75", "0,25")]
    assert [tuple(text.replace("\xa0", " ") for text in pair) for pair in changed] == expected
    assert "La cuota es de 1.575 t (antes 500 t)" in words(page.locator("main"))


def test_tables_download_with_every_digit_and_text_stays_text(page):
    assert download(page, "tbl-ports") == [
        ["Puerto", "Captura (t)"],
        [HOSTILE, "899.876543210988"],
        ["'=1+1", "1200.123456789012"],
    ]
    assert download(page, "tbl-written") == [["a", "b"], ["'=2+2", "ñ"]]
    assert HOSTILE in words(page.locator("#tbl-ports table"))


@pytest.mark.parametrize(("label", "line"), [("tbl-ports", 'Field("Puerto"'), ("fig-ports", "axes.bar(")])
def test_the_code_is_folded_under_each_exhibit(page, label, line):
    assert line not in words(page.locator(f"#{label}"))
    page.locator(f"#{label} summary").click()
    assert line in words(page.locator(f"#{label}"))


def test_the_sidebar_leads_to_chapters_and_flagged_paragraphs(page):
    numbers = page.locator(".paragraph-number").evaluate_all("links => links.map(link => link.id)")
    assert numbers == ["pi.1", "pi.2", "p1.1", "p1.2"]
    assert page.locator("nav").bounding_box()["x"] < page.locator("main").bounding_box()["x"]
    page.locator("nav").get_by_role("link", name="la cuota es baja").click()
    assert words(page.locator(".box-flagged p:has(:target)")) == "La cuota es prudente."
    page.locator("nav").get_by_role("link", name="Resultados").click()
    assert page.url.endswith("#sec-resultados")


def test_the_keyboard_is_enough(page):
    for key in ("Tab", "Enter", "Tab", "Tab", "Enter"):
        page.keyboard.press(key)
    assert "advice.quota_t" in words(page.get_by_role("dialog"))
    page.keyboard.press("Escape")
    assert page.locator("dialog").is_hidden()
    assert page.locator(":focus").get_attribute("data-key") == "advice.quota_t"


def test_nothing_overflows_a_phone(page):
    page.set_viewport_size(PHONE)
    page.reload()
    page.locator("#tbl-ports summary").click()
    page.locator('[data-key="advice.quota_t"]').click()
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    assert page.locator("dialog").bounding_box()["width"] <= PHONE["width"]
    assert page.locator("nav details[open]").count() == 0


def test_an_unchanged_draft_marks_nothing_and_numbers_stay_plain_inside_strings(toy):
    append(toy, """`{python} f"Son {report.number(1.5)} veces"`, y $x = `{python} report.number(2)`$.""")
    append(
        toy, """```{python}\nreport.figure("ports", "B.", label="b", alt=f"Hasta {report('advice.quota_t')}")\n```"""
    )
    folder = toy.build("toy", "--to", "html")
    toy.build("toy", "--against", folder / "results.json")
    text = page_text(folder / "informe.html")
    assert "borrador anterior: 0" in text and "Son 1,50 veces, y x=2." in text
    assert 'alt="Hasta 500\xa0t"' in (folder / "informe.html").read_text(encoding="utf-8")
