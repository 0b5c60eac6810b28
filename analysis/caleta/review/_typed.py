"""Find numbers that were typed into prose or captions, and so would not follow the data."""

import ast
import re
from collections.abc import Collection, Iterator

from caleta.render._source import INLINE, Block

_MONTHS = (
    "enero|febrero|marzo|abril|mayo|junio|julio|agosto|septiembre|octubre|noviembre|diciembre|"
    "january|february|march|april|may|june|july|august|september|october|november|december"
)
# Words after which a number names something instead of measuring it.
_LABELS = (
    r"tablas?|cuadros?|figuras?|anexos?|ap[eé]ndices?|secci[oó]n|secciones|cap[ií]tulos?|ecuaci[oó]n|ecuaciones|"
    r"p[aá]ginas?|numerales|numeral|apartados?|ac[aá]pites?|objetivos?|art[ií]culos?|ley|decreto|resoluci[oó]n|exent[oa]|"
    r"versi[oó]n|edad|edades|percentil|percentiles|zonas?|estratos?|casos?|escenarios?|fip|fipa|"
    r"tables?|figures?|annex|appendix|sections?|chapters?|equations?|pages?|version|ages?|percentiles?|zones?|"
    r"(?:pp?|p[aá]gs?|figs?|ec|eq|art|no|n[uú]m|vol)\.|n\.?[°º]"
)
_UNIT = (
    r"\\?%|‰|(?:t|ton|toneladas?|tonnes?|tons?|kg|g|gramos|mm|cm|m|km|km²|mn|mn²|nmi|ha|h|horas|hours|mil|millón|"
    r"millones|thousand|million|ejemplares|individuos|individuals|unidades|veces|times|pesos|"
    r"por ciento|per ?cent)(?!\w)|"
    r"(?:años?|years?|yr)(?:⁻¹|\^)|(?:por|per|/) ?(?:año|year)"
)
_DIGITS = r"\d+(?:[.,]\d+)*"
_NAMED = rf"{_DIGITS}(?![.,]?\d|\s*(?:{_UNIT}))"
_NOT_RESULTS = re.compile(
    "|".join(
        [
            r"<!--[\s\S]*?-->",
            r"\[(?:[^\[\]]|\[[^\]]*\])*\]\{[^}]*\.constant[^}]*\}",
            r"`[^`]*`",
            r"\$\$[\s\S]*?\$\$",
            r"(?<!\\)\$(?!\s)[^$]+\$",
            r"\{[#.][^}]*\}|\{[\w-]+=[^}]*\}",
            r"(?<=\])\([^)]*\)|https?://\S+|doi:\s*\S+|\[\^[^\]]+\]",
            r"@[\w:.-]*\w(?:,\s*[\d–-]+(?=[\];]))?",
            r"\^[^\s^]+\^|~[^\s~]+~",
            r"^[ \t>]*\(?\d+[.)](?=\s)",
            r"\b\d{4}-\d\d-\d\d\b|\b\d\d?[/.-]\d\d?[/.-](?:19|20)\d\d\b|\b\d\d?:\d\d\b",
            rf"\b\d\d?[°º]?\s+(?:de\s+)?(?:{_MONTHS})\b",
            r"\b(?:1[89]|20)\d\d\s+\(\d+\):\s*[\d–-]+",
            rf"{_DIGITS}\s?[°º](?!\s?C\b)(?:\s?{_DIGITS}\\?['′’])?",
            rf"(?<!\w)(?:{_LABELS})\s*{_NAMED}(?:(?:,\s|\s*[–/-]\s*|\s+(?:y|e|o|a|al|and|or|to)\s+){_NAMED})*",
            rf"\b[^\W\d]\w*(?:[-/_][^\W\d]\w*)*[-/_]?{_DIGITS}(?:[-/]\d+)*",
        ]
    ),
    re.IGNORECASE | re.MULTILINE,
)
_NUMBER = re.compile(rf"(?<![\w.,])({_DIGITS})(?:[*_]*\s*({_UNIT}))?")
_YEAR = re.compile(r"1[89]\d\d|20\d\d|2100")
_STATED = re.compile(r"(?:\b(?:es|fue|son|era) de|\b(?:is|was)|[=≈])[\s*]*$")
_TIME = re.compile(r"\s*(?:años?|mes|meses|días?|years?|months?|days?)\b")
_FORMULA = re.compile(r"(?<![\\$])\$(?:([^$=]+)(?:=|\\approx))?\s*(\d+(?:(?:\.|\{,\}|,)\d+)?)(?:\s*\\[^$=]*)?\s*\$")
_KEY = re.compile(r"[\w.]+\[.*\]")


def typed_numbers(block: Block, values: Collection[float] = ()) -> Iterator[tuple[int, str]]:
    """The line and text of each typed number. ``values`` are the results, which a formula may not spell out either."""
    if block.options is not None:
        yield from _in_code(block.text, block.line, values)
    elif not block.is_verbatim:
        for offset, text in _in_text(block.text, values):
            yield block.line_at(offset), text
        for found in INLINE.finditer(block.text):
            yield from _in_code(found[1].strip(), block.line_at(found.start()), values)


def typed_in_notes(code: str, values: Collection[float] = ()) -> Iterator[tuple[int, str]]:
    """The same, for the notes that a module of the report gives to its tables."""
    for node in ast.walk(ast.parse(code)):
        match node:
            case ast.keyword("note", note) | ast.Assign([ast.Name("note")], note):
                yield from _in_code(code, 1, values, note)


def _in_text(text: str, values: Collection[float]) -> Iterator[tuple[int, str]]:
    def blank(found: re.Match[str]) -> str:
        formula = _FORMULA.fullmatch(found[0])
        if formula and (not (formula[1] or "\\" in found[0]) or _is_result(formula[2], values)):
            return formula[2].replace("{,}", ",").rjust(len(found[0]))
        return "¤" * len(found[0])

    prose = _NOT_RESULTS.sub(blank, text)
    for found in _NUMBER.finditer(prose):
        digits, unit = found.groups()
        stated = _STATED.search(prose[max(found.start() - 12, 0) : found.start()])
        counted = len(digits) > 2 or (len(digits) == 2 and stated and not _TIME.match(prose, found.end()))
        if unit or (counted and not _YEAR.fullmatch(digits)):
            yield found.start(), " ".join(found[0].split())


def _is_result(number: str, values: Collection[float]) -> bool:
    """Whether a number of three or more significant figures is a result, rounded."""
    whole, _, decimals = re.sub(r"\{?,\}?", ".", number).partition(".")
    typed = float(f"{whole}.{decimals}")
    if len((whole + decimals).strip("0")) < 3 or _YEAR.fullmatch(number):
        return False
    return any(round(abs(value), len(decimals)) == typed for value in values)


def _in_code(
    code: str, first_line: int, values: Collection[float], part: ast.AST | None = None
) -> Iterator[tuple[int, str]]:
    lines = code.split("\n")
    for node, wording in _wordings(part or ast.parse(code)):
        for _, text in _in_text(wording, values):
            span = range(node.lineno - 1, node.end_lineno or node.lineno)
            yield first_line + next((index for index in span if text.split()[0] in lines[index]), span[0]), text


def _wordings(node: ast.AST, printed: bool = False) -> Iterator[tuple[ast.expr, str]]:
    """The strings that a reader may see: those of several words, and those given to a caption or a choice of words."""
    if isinstance(node, ast.JoinedStr | ast.Constant):
        parts = node.values if isinstance(node, ast.JoinedStr) else [node]
        text = "".join(
            part.value if isinstance(part, ast.Constant) and isinstance(part.value, str) else "¤" for part in parts
        )
        if (printed or " " in text) and not _KEY.fullmatch(text):
            yield node, text
        children = [part.value for part in parts if isinstance(part, ast.FormattedValue)]
        yield from (found for child in children for found in _wordings(child))
    elif isinstance(node, ast.Call):
        method = getattr(node.func, "attr", "")
        # A guard's claim states its own threshold, and is printed only when it fails.
        arguments = [] if method == "guard" else node.args
        for child in [node.func, *arguments, *(keyword.value for keyword in node.keywords if keyword.arg != "unit")]:
            yield from _wordings(child, method in ("when", "compare") and child in arguments[1:])
    elif isinstance(node, ast.FunctionDef) and ast.get_docstring(node):
        yield from (found for child in [node.args, *node.body[1:]] for found in _wordings(child))
    else:
        yield from (found for child in ast.iter_child_nodes(node) for found in _wordings(child))
