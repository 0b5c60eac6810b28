"""The tables that close every report: its parameters, its comparison with a published report, and its provenance."""

import inspect
import re
from collections import Counter
from collections.abc import Mapping
from typing import Any

from caleta.assessment import Run
from caleta.assessment._published import Comparison, compare_with_published
from caleta.assessment._record import file_digests, record
from caleta.display import Field, Markdown, Table, format_number, format_unit, tr
from caleta.display._numbers import CALENDAR_YEAR, exact_digits, is_missing
from caleta.inputs import Schema
from caleta.inputs._sources import find_sources

__all__ = ["input_files", "parameter_table", "published_comparison", "settings", "software"]

_PLACES = {
    "table": "tabla", "tables": "tablas", "figure": "figura", "figures": "figuras", "annex": "anexo",
    "annexes": "anexos", "appendix": "apéndice", "section": "sección", "sections": "secciones",
    "chapter": "capítulo", "chapters": "capítulos", "equation": "ecuación", "equations": "ecuaciones", "eq": "ec",
    "page": "página", "pages": "páginas", "line": "línea", "lines": "líneas", "summary": "resumen",
    "executive summary": "resumen ejecutivo", "abstract": "resumen", "introduction": "introducción",
    "background": "antecedentes", "methods": "metodología", "results": "resultados", "discussion": "discusión",
    "conclusion": "conclusión", "conclusions": "conclusiones", "recommendations": "recomendaciones",
    "text": "texto", "note": "nota", "and": "y", "to": "a", "of": "de",
}  # fmt: skip
_ENGLISH_PLACES = {"cuadro": "table", "cuadros": "tables"}


def parameter_table(run: Run, descriptions: Mapping[str, tuple[str, str]]) -> Table:
    """Those of the parameters in ``descriptions`` that have a value, each with its description (markup) and unit."""
    descriptions = {name: text for name, text in descriptions.items() if run.has(name)}
    return Table(
        [
            Field(tr("Parámetro", "Parameter"), [Markdown(text) for text, _ in descriptions.values()]),
            Field(tr("Nombre en los datos", "Name in the data"), map(_code, descriptions)),
            Field(tr("Valor", "Value"), map(run.parameter, descriptions), digits="exact"),
            Field(tr("Unidad", "Unit"), [format_unit(unit) for _, unit in descriptions.values()]),
        ]
    )


def settings(run: Run) -> Table:
    """Each parameter and option that some result reads, in two columns of pairs."""
    content = record(run)
    read = {name for step in content["steps"].values() for name in step["parameters"]}
    given = content["parameters"].items()
    pairs = [(_code(name), _shown(value)) for name, value in given if name in read and value != ""]
    pairs += [(Markdown(""), "")] * (len(pairs) % 2)
    fields = []
    for half in (pairs[: len(pairs) // 2], pairs[len(pairs) // 2 :]):
        fields.append(Field(tr("Nombre", "Name"), [name for name, _ in half]))
        fields.append(Field(tr("Valor", "Value"), [value for _, value in half]))
    return Table(fields)


def published_comparison(run: Run) -> Table:
    """Each value of published.csv beside the recomputed one."""
    rows = compare_with_published(run)
    digits = [_shown_digits(row) for row in rows]
    verdicts = Counter(map(_verdict, rows))
    return Table(
        [
            Field(tr("Resultado", "Result"), [_code(row.key) for row in rows]),
            Field(tr("Fuente", "Source"), [_place(row.where) for row in rows]),
            Field(tr("Publicado", "Published"), [_cell(row, row.published) for row in rows], digits=digits),
            Field(tr("Recalculado", "Recomputed"), [_cell(row, row.value) for row in rows], digits=digits),
            Field(tr("Dif.", "Diff."), map(_difference, rows), unit="%", digits=1),
            Field(tr("Juicio", "Verdict"), map(_verdict, rows)),
        ],
        note=tr(
            "*Coincide*: dentro de la tolerancia fijada para ese valor. *Corregido*: el valor impreso no se deduce "
            "de los datos impresos. *Sin datos*: sus insumos no se publicaron. *Difiere*: esta corrida se aparta del "
            "valor esperado. Recuento: ",
            "*Agrees*: within the tolerance set for that value. *Corrected*: the printed value does not follow from "
            "the printed data. *No data*: its inputs were not published. *Differs*: this run departs from the expected "
            "value. Count: ",
        )
        + "; ".join(f"{verdict.lower()}, {count}" for verdict, count in verdicts.most_common())
        + ".",
    )


def input_files(run: Run) -> Table:
    """The files behind the results, the tables and the figures, with the start of their SHA-256."""
    names = {*record(run)["inputs"], *_declared_files(run)}
    # A change to any row of the parameters changes this table, whether or not a result reads that row.
    run._evaluator.reading.files.update(names, run._parameter_files)
    inputs = file_digests(run, names)
    return Table(
        [
            Field(tr("Archivo", "File"), map(_code, inputs)),
            Field(tr("SHA-256 (inicio)", "SHA-256 (start)"), [_code(digest[:32]) for digest in inputs.values()]),
        ]
    )


def software(run: Run) -> Table:
    """The versions that computed the results."""
    versions = record(run, keys=())["versions"]
    names = [
        name for name in ("caleta", "python", "numpy", "scipy", "pandas", "statsmodels", "casadi") if versions[name]
    ]
    return Table(
        [
            Field(tr("Programa", "Software"), [tr("Versión", "Version")]),
            *(Field(name, [versions[name]]) for name in names),
        ]
    )


def _declared_files(run: Run) -> set[str]:
    """The files of each ``Schema`` in the report's modules: a table or a figure may read one that no result does."""
    code = run._evaluator.code
    pending = [
        code.module(name) for name in ("assessment", "tables", "figures") if (code.folder / f"{name}.py").exists()
    ]
    package, seen, files = pending[0].__name__.partition(".")[0], set(pending), set()
    while pending:
        for value in vars(pending.pop()).values():
            if isinstance(value, Schema):
                files |= {source.file for source in find_sources(value, run._evaluator.data, lambda message: None)}
            elif inspect.ismodule(value) or inspect.isfunction(value):
                module = inspect.getmodule(value)
                if module and module not in seen and module.__name__.startswith(f"{package}."):
                    seen.add(module)
                    pending.append(module)
    return files


def _code(name: str) -> Markdown:
    return Markdown(f"`{name.replace('`', '').replace('|', '/')}`")


def _place(where: str) -> str:
    """A place in the original report, in this report's language. "Cuadro" and "Fig." are Spanish already."""
    words = tr(_PLACES, _ENGLISH_PLACES)

    def translate(found: re.Match[str]) -> str:
        word = words.get(found[0].lower(), found[0])
        return _capitalise(word) if found[0][0].isupper() else word

    return _capitalise(re.sub(r"(?i)executive summary|[^\W\d]+", translate, where))


def _capitalise(text: str) -> str:
    return text[:1].upper() + text[1:]


def _shown_digits(row: Comparison) -> int | None:
    """As printed; a power of ten where that would take many zeros."""
    ordinary = row.published == 0 or 1e-3 <= abs(row.published) < 1e12
    return exact_digits(row.published) if ordinary else None


def _is_calendar_year(row: Comparison) -> bool:
    """The unit ``year`` also serves for ages, but no age comes near a year of the calendar."""
    return row.unit == CALENDAR_YEAR or (row.unit in ("year", "years") and row.published > 1000)


def _cell(row: Comparison, value: Any) -> Any:
    if isinstance(value, str) or value is None:
        return value
    return format_number(value, unit=CALENDAR_YEAR) if _is_calendar_year(row) else float(value)


def _difference(row: Comparison) -> float | None:
    if isinstance(row.value, str) or row.value is None or is_missing(row.published) or not row.published:
        return None
    return None if row.unit in ("code", "flag") or _is_calendar_year(row) else 100 * (row.value / row.published - 1)


def _verdict(row: Comparison) -> str:
    if row.target is None:
        return tr("Sin datos", "No data")
    if not row.met:
        return tr("Difiere", "Differs")
    return tr("Corregido", "Corrected") if row.status == "erratum" else tr("Coincide", "Agrees")


def _shown(value: float | str) -> str:
    """As text, since numbers and words share a column. A whole number of four digits may be a year."""
    if isinstance(value, str):
        return _code(value)
    if value.is_integer() and abs(value) < 10_000:
        return f"{value:.0f}"
    return format_number(value, exact_digits(float(f"{value:.7g}")))
