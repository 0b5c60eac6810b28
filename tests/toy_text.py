"""Editing the toy report."""

CHAPTER = "reports/toy/_02-resultados.qmd"


def append(toy, text, name=CHAPTER):
    toy.write(name, (toy.root / name).read_text(encoding="utf-8") + f"\n{text}\n")
