"""Compare a run with the values that a published report prints. No calculation reads them."""

from dataclasses import dataclass

from caleta.assessment._results import Scalar
from caleta.assessment._run import Run
from caleta.inputs._schema import Column, Rule, Schema

_STATUSES = ("exact", "close", "erratum", "no-data")
SCHEMA = Schema(
    "published.csv",
    [
        Column("key", "text"),
        Column("published", blank=True),
        Column("unit", "text", blank=True),
        Column("where", "text", blank=True),
        Column("status", "text"),
        Column("rel_tol", blank=True, at_least=0),
        Column("reproduced", blank=True),
    ],
    rules=[Rule("status", f"one of {', '.join(_STATUSES)}", lambda table: table["status"].isin(_STATUSES))],
)


@dataclass(frozen=True)
class Comparison:
    """One printed value. ``target`` is what the run must give: None where the report's inputs were never printed."""

    key: str
    published: float
    unit: str
    where: str
    status: str
    target: float | None
    tolerance: float
    value: Scalar

    @property
    def met(self) -> bool:
        if self.target is None or not isinstance(self.value, int | float):
            return False
        return abs(self.value - self.target) <= self.tolerance * abs(self.target)


def published_rows(run: Run) -> dict[str, tuple[float, str, str, str, float, float]]:
    """The columns of the stock's published.csv, by key."""
    from caleta.inputs._tables import read_table

    table = read_table(SCHEMA, run._evaluator.code.published).fillna({"unit": "", "where": ""})
    return {key: tuple(row) for key, *row in table.itertuples(index=False)}


def compare_with_published(run: Run) -> list[Comparison]:
    comparisons = []
    provided = [run._provided(provider).value for provider in dict.fromkeys(run.assessment._providers.values())]
    values = {key: result.value for results in provided for key, result in results.items()}
    for key, (published, unit, where, status, tolerance, reproduced) in published_rows(run).items():
        target = {"no-data": None, "erratum": reproduced}.get(status, published)
        comparisons.append(Comparison(key, published, unit, where, status, target, tolerance, values.get(key)))
    return comparisons
