"""A comparison of two runs in words: as text for a terminal, or as a page for a committee."""

import html
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from caleta.display import format_number, format_unit, tr
from caleta.display._language import LOCALES, language, speaking
from caleta.display._numbers import NO_BREAK, exact_digits, usual_digits
from caleta.review._comparison import ABSENT, Change, Comparison, Record

_ROWS_SHOWN = 40
_ROWS_OPEN = 15


@dataclass(frozen=True)
class Section:
    """Each row holds a name, the old and the new value, the size of the change, and a remark."""

    title: str
    rows: list[list[str]]
    when_empty: str


def diff_text(comparison: Comparison, *, everything: bool = False) -> str:
    with speaking("en"):
        lines = [_scope(comparison), ""] if comparison.is_partial else []
        for section in _sections(comparison, everything):
            rows = section.rows if everything else section.rows[:_ROWS_SHOWN]
            lines += [section.title, *(aligned(rows) or [f"  {section.when_empty}"])]
            hidden = len(section.rows) - len(rows)
            lines += [f"  and {hidden} more, which --all lists", ""] if hidden else [""]
    return "\n".join(lines).rstrip()


def aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    cells = [[name, f"{old} -> {new}" if old else new, *rest] for name, old, new, *rest in rows]
    widths = [min(max(map(len, column)), 48) for column in zip(*cells, strict=True)]
    lines = ["  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True) if width) for row in cells]
    return [f"  {line}".rstrip().replace(NO_BREAK, " ").replace("−", "-") for line in lines]


def diff_page(comparison: Comparison, names: Sequence[str]) -> str:
    """One offline page, in the report's language."""
    style = Path(__file__).with_suffix(".css").read_text(encoding="utf-8")
    details = comparison.old | comparison.new
    with speaking(details["lang"] if details.get("lang") in LOCALES else "en"):
        kind, title = tr("Qué cambió", "What changed"), html.escape(details.get("title") or details["stock"])
        sides = (f"{side}: {name}" for side, name in zip(_headers()[1:3], names, strict=True))
        scope = f"<p>{html.escape(_scope(comparison))}</p>" if comparison.is_partial else ""
        body = "\n".join(map(_section_html, _sections(comparison, everything=False)))
        return (
            f'<!DOCTYPE html>\n<html lang="{language.get()}">\n<meta charset="utf-8">\n'
            '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
            f"<title>{kind}: {title}</title>\n<style>{style}</style>\n"
            f'<header><p class="kind">{kind}</p><h1>{title}</h1>'
            f"<p>{'<br>'.join(map(html.escape, sides))}</p></header>\n"
            f"<main>{scope}\n{body}\n</main>\n</html>\n"
        )


def _table_html(rows: list[list[str]]) -> str:
    used = {index: name for index, name in enumerate(_headers()) if any(row[index] for row in rows)}
    head = "".join(f'<th scope="col">{name}</th>' for name in used.values())
    cells = [
        [f'<td data-heading="{name}">{html.escape(row[index])}</td>' for index, name in used.items()] for row in rows
    ]
    body = "\n".join(f"<tr>{''.join(row)}</tr>" for row in cells)
    return f'<div class="scroll" tabindex="0"><table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>'


def _section_html(section: Section) -> str:
    first, rest = section.rows[:_ROWS_OPEN], section.rows[_ROWS_OPEN:]
    more = f"<details><summary>{len(rest)} {tr('más', 'more')}</summary>{_table_html(rest)}</details>" if rest else ""
    return f"<h2>{section.title}</h2>{_table_html(first) if first else f'<p>{section.when_empty}</p>'}{more}"


def _headers() -> tuple[str, ...]:
    return tr(("Nombre", "Antes", "Ahora", "Cambio", "Observación"), ("Name", "Before", "Now", "Change", "Remark"))


def _scope(comparison: Comparison) -> str:
    chapter = comparison.new.get("chapter") or comparison.old["chapter"]
    return tr(f"Se compara solo lo que usa el capítulo {chapter}.", f"Only what chapter {chapter} uses is compared.")


def _sections(comparison: Comparison, everything: bool) -> Iterator[Section]:
    moved, none = comparison.results(), tr("Ninguno.", "None.")
    yield Section(
        tr("Estado y recomendación", "Status and recommendation"),
        [*_headline(comparison, moved)],
        tr("No figuran en estos archivos.", "These files name none."),
    )
    yield Section(
        tr("Datos y parámetros que cambiaron", "Inputs and parameters that changed"), input_rows(comparison), none
    )
    yield Section(
        tr("Resultados que cambiaron, de mayor a menor", "Results that moved, largest first") + f" ({len(moved)})",
        result_rows(comparison, moved, everything),
        none,
    )
    unknown = tr("No constan: los registra caleta build.", "Not known: only caleta build records them.")
    yield Section(
        tr("Párrafos que dejaron de cumplirse", "Guarded paragraphs that no longer hold"),
        [[guard["where"], "", "", "", guard["claim"]] for guard in comparison.broken_guards()],
        none if "guards" in comparison.new else unknown,
    )


def _headline(comparison: Comparison, moved: list[Change]) -> Iterator[list[str]]:
    changes = {change.name: change for change in moved}
    for key in dict.fromkeys([*comparison.new.get("headline", []), *comparison.old.get("headline", [])]):
        if key in changes:
            causes = ", ".join(comparison.causes(key))
            yield _result_row(comparison, changes[key], causes and f"{tr('causa', 'cause')}: {causes}")
        elif key in comparison.old["results"] and key in comparison.new["results"]:
            yield [key, "", _value(comparison.new, key), "", tr("sin cambio", "unchanged")]


def input_rows(comparison: Comparison) -> list[list[str]]:
    """What differs in the files, parameters, code and libraries."""

    def shown(value: Any, is_digest: bool) -> str:
        if isinstance(value, int | float):
            return format_number(value, exact_digits(value))
        if value == "":
            return tr("vacío", "blank")
        return tr("no está", "absent") if value is ABSENT or value is None else value[:12] if is_digest else value

    remarks = {
        "parameters": tr("parámetro", "parameter"),
        "inputs": tr("archivo (SHA-256)", "file (SHA-256)"),
        "code": tr("código (SHA-256)", "code (SHA-256)"),
        "versions": tr("versión", "version"),
    }
    rows = [
        [change.name, *(shown(value, field in ("inputs", "code")) for value in (change.old, change.new)), "", remark]
        for field, remark in remarks.items()
        for change in comparison.changes(field)
    ]
    return rows + [
        [unit.name, unit.old or "–", unit.new or "–", "", tr("unidad", "unit")] for unit in comparison.units()
    ]


def result_rows(comparison: Comparison, moved: list[Change], everything: bool = False) -> list[list[str]]:
    """Unless ``everything`` is wanted, a series is shown by the entry that moved most."""
    if everything:
        return [_result_row(comparison, change, "") for change in moved]
    counts, rows = Counter(change.name.partition("[")[0] for change in moved), []
    for change in moved:
        if count := counts.pop(change.name.partition("[")[0], 0):
            others = tr(f"y {count - 1} más de su serie", f"and {count - 1} more of its series")
            rows.append(_result_row(comparison, change, others if count > 1 else ""))
    return rows


def _result_row(comparison: Comparison, change: Change, remark: str) -> list[str]:
    old, new = comparison.old, comparison.new
    size = ""
    if change.fraction is not None and not comparison.is_label(change.name):
        percent = 100 * change.fraction
        size = f"{'+' * (percent > 0)}{format_number(percent, 1 if 1 <= abs(percent) < 1e6 else None, unit='%')}"
    # More decimals, where the usual ones would hide the change.
    extra = next((extra for extra in range(9) if _value(old, change.name, extra) != _value(new, change.name, extra)), 0)
    return [change.name, _value(old, change.name, extra), _value(new, change.name, extra), size, remark]


def _value(record: Record, key: str, extra_digits: int = 0) -> str:
    result = record["results"].get(key)
    if result is None:
        return tr("no está", "absent")
    value, unit = result["value"], result.get("unit", "")
    if "meaning" in result:
        wording = record.get("draft", {}).get("wordings", {}).get(key)
        return tr(f"{wording} ({result['meaning']})" if wording else result["meaning"], result["meaning"])
    if value is None or isinstance(value, str):
        return value or tr("no existe", "none")
    text = format_number(value, usual_digits(value) + extra_digits if extra_digits else None, unit=unit)
    # A terminal may lack superscripts, so in English the unit is spelled as results.json has it.
    return tr(text, text.removesuffix(format_unit(unit)) + unit if format_unit(unit) else text)
