"""Say whether a run meets the published values."""

from caleta.assessment import Run
from caleta.assessment._published import Comparison, compare_with_published


def verify_published(run: Run) -> tuple[list[str], bool]:
    """The lines to print, and whether every target was met."""
    comparisons = compare_with_published(run)
    targets = [comparison for comparison in comparisons if comparison.target is not None]
    missed = [comparison for comparison in targets if not comparison.met]
    errata = sum(comparison.status == "erratum" for comparison in targets)
    summary = (
        f"{run.stock}: {len(targets) - len(missed)} of {len(targets)} targets met "
        f"({errata} of them correct the printed value; {len(comparisons) - len(targets)} values have no data)."
    )
    return [*map(_describe, missed), summary], not missed


def _describe(missed: Comparison) -> str:
    found = f"{missed.value:.6g}" if isinstance(missed.value, int | float) else missed.value or "no value"
    return f"MISMATCH {missed.key}: expected {missed.target:.6g} within {100 * missed.tolerance:g}%, found {found}"
