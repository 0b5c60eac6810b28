"""What an author's cells call."""

import math
import sys
from collections.abc import Iterable, Mapping
from contextvars import ContextVar
from copy import copy
from pathlib import Path
from typing import Any

from caleta._shipped import refresh_format
from caleta.assessment import Run, open_run
from caleta.assessment._published import published_rows
from caleta.display import Markdown, escape, format_number, format_unit, tr
from caleta.display._health import describe_problems
from caleta.display._language import language, speaking
from caleta.display._numbers import CALENDAR_YEAR, NO_BREAK, exact_digits
from caleta.display._text import attributes, join_words
from caleta.errors import InputError, suggest
from caleta.render import _exhibits
from caleta.render._draft import Draft
from caleta.render._options import Options
from caleta.render._plain import plain, without_results
from caleta.render._repeat import repeat_section
from caleta.render._source import read_metadata
from caleta.render._unfinished import sample_box

building: ContextVar["Report | None"] = ContextVar("building", default=None)
"""The report whose cells the embedded engine is running."""
in_notebook: list["Report"] = []
"""The report that a notebook opened. Jupyter may give each cell a context of its own."""


class Report:
    """Numbers, words, tables and figures for one report. ``report[key]`` is a result's raw value."""

    def __init__(self, run: Run, options: Options) -> None:
        self.run = run
        self._options = options
        self._project = run._evaluator.project
        self._folder = self._project.report_folder(run.stock)
        self._language = read_metadata(self._project, self._folder)[1]["lang"][:2]
        self._draft = Draft(run, options.against)
        self._published: dict[str, Any] = {}
        self._repeated: list[Path] = []
        language.set(self._language)
        # Every way of typesetting, a plain `quarto render` too, opens the report before it reads the format.
        for message in refresh_format(self._project.format_folder):
            print(f"warning: {message}", file=sys.stderr)

    def in_language(self, code: str) -> "Report":
        """The same report with its numbers in another language, for an abstract."""
        other = copy(self)
        other._language = code
        return other

    # Numbers

    def __getitem__(self, key: str) -> Any:
        self._draft.note_read(key, sys._getframe(1))
        return self.run[key]

    def __call__(self, key: str, digits: int | None = None, *, unit: bool | str = True, scale: float = 1) -> Markdown:
        """A named result with its unit. ``unit=False`` drops the unit; with ``scale``, give the unit that results."""
        own = self.run._result(key).unit
        shown = own if unit is True or own == CALENDAR_YEAR else unit or ""
        return self._draft.result(key, lambda value: self._format(value, digits, shown, scale))

    def number(self, value: Any, digits: int | None = None, *, unit: str = "") -> Markdown:
        """Any other computed number. Without ``digits`` it has three significant figures."""
        return self._draft.derived(value, unit, lambda value: self._format(value, digits, unit), sys._getframe(1))

    def parameter(self, name: str, digits: int | None = None, *, unit: str = "", scale: float = 1) -> Markdown:
        """A parameter, by default with all the decimals that it was given."""
        return self._draft.parameter(
            name, unit if scale == 1 else "", lambda value: self._format(value, digits, unit, scale, exact=True)
        )

    def published(self, key: str, digits: int | None = None, *, unit: bool | str = True, scale: float = 1) -> Markdown:
        """What the original report prints for a result, from published.csv."""
        rows = self._published = self._published or published_rows(self.run)
        if key not in rows:
            raise InputError(f"published.csv has no key '{key}'.{suggest(key, rows)}")
        return self._format(rows[key][0], digits, rows[key][1] if unit is True else unit or "", scale, exact=True)

    def step(self, name: str, *arguments: Any) -> Any:
        """The value of a step that the report's assessment.py defines or imports."""
        return getattr(self.run._evaluator.code.module("assessment"), name)(self.run, *arguments)

    def _format(self, value: Any, digits: int | None, unit: str, scale: float = 1, *, exact: bool = False) -> Markdown:
        if isinstance(value, str):
            return escape(value)
        if value is not None:
            value = value if scale == 1 else value * scale
            digits = exact_digits(value) if exact and digits is None else digits
        with speaking(self._language):
            if unit == CALENDAR_YEAR or value is None or not format_unit(unit):
                return Markdown(format_number(value, digits, unit=unit))
            return Markdown(f"{format_number(value, digits)}{NO_BREAK}{escape(format_unit(unit))}")

    # Words

    def when(self, condition: Any, then: str, otherwise: str = "") -> Markdown:
        """One wording or the other."""
        return Markdown(then if condition else otherwise)

    def compare(
        self,
        first: float | str,
        second: float | str,
        lower: str,
        higher: str,
        equal: str | None = None,
        *,
        within: float = 0,
    ) -> Markdown:
        """The wording for ``first`` against ``second``, each a number or a result's key.

        ``equal`` serves where they differ by no more than the fraction ``within``; without it a tie counts as higher.
        A result that does not exist counts as infinite.
        """
        values = (self.run[side] if isinstance(side, str) else side for side in (first, second))
        left, right = (float("inf") if value is None else value for value in values)
        if equal is not None and math.isclose(left, right, rel_tol=within):
            return Markdown(equal)
        return Markdown(lower if left < right else higher)

    def pick(self, key: str, wordings: Mapping[Any, str]) -> Markdown:
        """The wording for the value of a result that is a code."""
        self._draft.printed["wordings"].setdefault(key, plain(wordings[self.run[key]]))

        def wording(code: Any) -> str:
            try:
                return wordings[code]
            except (LookupError, TypeError):
                return escape(code)  # Only an earlier draft's code can be unknown here.

        return self._draft.result(key, wording)

    def join(self, items: Iterable[object]) -> Markdown:
        """A list in prose: "a, b y c". Plain strings print as typed."""
        with speaking(self._language):
            return join_words(items)

    # Paragraphs

    def only_if(self, condition: Any) -> Markdown:
        """Keep this paragraph, or the block that it opens alone, only where the condition holds."""
        return Markdown(f"[]{{.only-if {attributes(holds=str(bool(condition)).lower())}}}")

    def guard(self, condition: Any, claim: str) -> Markdown:
        """State what this paragraph rests on. Where that fails, a draft flags it and a final build is refused."""
        where = self._caller()
        return Markdown(
            f"[]{{.guard {attributes(holds=str(bool(condition)).lower(), claim=without_results(claim), where=where)}}}"
        )

    def health(self, key: str, names: Mapping[str, str] | None = None, *, acknowledged: Iterable[str] = ()) -> Markdown:
        """A warning box where the fit behind a ``Health`` result has problems, and nothing otherwise.

        ``names`` words its parameters. ``acknowledged`` lists the kinds of problem that the text discusses.
        """
        problems = self.run._result(key).problems
        if not problems:
            return Markdown("")
        title = tr("Advertencia sobre el ajuste", "Warning about the fit")
        caution = tr(
            "Los resultados de este ajuste deben leerse con cautela.", "Read the results of this fit with care."
        )
        box = attributes(title=title, fit=key, acknowledged=" ".join(acknowledged), where=self._caller())
        return Markdown(f"::: {{.callout-warning {box}}}\n{describe_problems(problems, names or {})} {caution}\n:::")

    def sample_notice(self) -> Markdown:
        """A warning box while the data hold some of a template's sample, and nothing otherwise."""
        with speaking(self._language):
            return sample_box(self.run)

    # Tables, figures and repeated sections

    def table(self, name: str, caption: str, *, label: str | None = None, **arguments: Any) -> Markdown:
        """The table that the function ``name`` of tables.py makes, labelled ``tbl-<name>`` with hyphens."""
        given, label = tuple(sorted(arguments.items())), _exhibits.exhibit_label("tbl", label or name)
        with speaking(self._language):
            body, layout = _exhibits.table_markdown(self.run, name, given, self._language)
        body = self._draft.table(label, body, layout["stub"])
        return _float(label, body, caption, _exhibits.source_code(self.run, "tables", name, given), **layout)

    def figure(self, name: str, caption: str, *, alt: str = "", label: str | None = None, **arguments: Any) -> Markdown:
        """The figure that the function ``name`` of figures.py draws, labelled ``fig-<name>`` with hyphens."""
        given, label = tuple(sorted(arguments.items())), _exhibits.exhibit_label("fig", label or name)
        with speaking(self._language):
            svg = _exhibits.figure_svg(self.run, name, given, self._language)
        pictures = [_exhibits.data_uri("image/svg+xml", svg.encode())]
        if "docx" in self._options.formats:
            pictures.append(_exhibits.data_uri("image/png", _exhibits.rasterise(svg)))
        body = " ".join(f"![]({picture}){{{attributes(fig_alt=without_results(alt))}}}" for picture in pictures)
        return _float(label, body, caption, _exhibits.source_code(self.run, "figures", name, given))

    def repeat(self, file: str, **units: Iterable[Any]) -> Markdown:
        """A section written once in ``file``, for each value of one variable: ``repeat("_region.qmd", region=names)``.

        Every label that the section defines gets the value as a suffix, so ``@tbl-stock`` in it is ``tbl-stock-xii``.
        """
        ((variable, values),) = units.items()
        namespace = {**sys._getframe(1).f_globals, "report": self}
        self._repeated.append(self._folder / file)
        return repeat_section(self._project, self._folder / file, namespace, variable, values)

    def _caller(self) -> str:
        """File and line of the author's call to the method in progress."""
        caller = sys._getframe(2)
        return f"{self._project.display(Path(caller.f_code.co_filename))}:{caller.f_lineno}"


def open_report() -> Report:
    """The report whose folder the cells run in. Its first cell calls this."""
    if report := building.get() or next(iter(in_notebook), None):
        return report
    folder, options = Path.cwd(), Options.from_environment()
    return Report(open_run(folder.name, data=options.data, overrides=options.overrides, cache=options.cache), options)


def _float(label: str, body: str, caption: str, code: str, **details: object) -> Markdown:
    layout = attributes(**details, review_code=_exhibits.data_uri("text/plain", code.encode()))
    # After the empty mark, a caption that starts "1997." cannot be read as a list.
    return Markdown(f":::: {{#{label} {layout}}}\n{body}\n\n[]{{.nothing}} {' '.join(caption.splitlines())}\n::::")
