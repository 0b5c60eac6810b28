"""The table of what a run was told."""

from caleta.assessment import Run
from caleta.assessment._record import record
from caleta.display import Field, Markdown, Table, format_number, tr
from caleta.display._numbers import exact_digits
from caleta.display.exhibits.annexes import _code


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


def _shown(value: float | str) -> str:
    """As text, since numbers and words share a column. A whole number of four digits may be a year."""
    if isinstance(value, str):
        return _code(value)
    if value.is_integer() and abs(value) < 10_000:
        return f"{value:.0f}"
    return format_number(value, exact_digits(float(f"{value:.7g}")))
