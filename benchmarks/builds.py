"""Time whole builds against their targets: ``python -m benchmarks.builds``. Exits with 1 if one is missed."""

import sys
from pathlib import Path
from statistics import median

from benchmarks.measure import STOCKS, build, project_with, report, unit

MOST_GIGABYTES = 1.5


def after_an_edit(project: Path, number: int) -> float:
    chapter = next(project.glob("reports/jurel/_*-discusion.qmd"))
    chapter.write_text(f"{chapter.read_text(encoding='utf-8')}\nOtra frase{'.' * number}\n", encoding="utf-8")
    return build(project, "jurel").seconds


def with_another_m(project: Path, value: float) -> float:
    options = "--chapter", "resultados", "--to", "html", "--set", f"natural_mortality={value}"
    return build(project, "centolla", *options).seconds


def main() -> int:
    u = unit()
    with project_with(*STOCKS) as project:
        cold = build(project)
        rows = [
            ("All six reports, empty cache", cold.seconds, 45),
            ("jurel, nothing changed", median(build(project, "jurel").seconds for _ in range(5)), 0.3),
            ("jurel, after an edit to prose", median(after_an_edit(project, number) for number in range(3)), 2),
            ("centolla's results to HTML, another M", median(with_another_m(project, m) for m in (0.3, 0.31, 0.35)), 4),
        ]
    met = report(rows, u)
    print(f"\nLargest process of the six reports: {cold.gigabytes:.2f} GB (target {MOST_GIGABYTES})")
    return int(not met or cold.gigabytes > MOST_GIGABYTES)


if __name__ == "__main__":
    sys.exit(main())
