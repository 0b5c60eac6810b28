"""Where a result comes from."""

from collections.abc import Iterator, Mapping, Sequence

from caleta.assessment import Run
from caleta.assessment._record import file_digests, record
from caleta.assessment._steps import StepRecord
from caleta.errors import InputError, suggest


def explain(run: Run, key: str) -> list[str]:
    """The value of a result, or of each entry of a series, then its steps, files and parameters."""
    results = record(run, [key])["results"]
    named = {name: result for name, result in results.items() if key in (name, name.partition("[")[0])}
    provider, evaluator = run.assessment._provider(key), run._evaluator
    if not (named and provider):
        raise InputError(f"{run.stock} has no result '{key}'.{suggest(key, results or record(run)['results'])}")
    _, step, trace = run._provided(provider)

    lines = []
    for name, result in named.items():
        value = "none" if result["value"] is None else result["value"]
        lines.append(
            f"{name} = {value} {result['unit']}".rstrip() + (f" ({result['meaning']})" if "meaning" in result else "")
        )
        lines += [f"  problem: {fault['kind']} {', '.join(fault['subjects'])}" for fault in result.get("problems", [])]
    files = [
        f"  {evaluator.data.display(name)}  sha256 {digest[:12]}"
        for name, digest in file_digests(run, trace.files).items()
    ]
    given = {name: evaluator.parameters[name] for name in sorted(trace.parameters & evaluator.parameters.keys())}
    parameters = [
        f"  {name} = {_exact(each.value)}  from {each.origin.partition(', column')[0]}" for name, each in given.items()
    ]
    return [
        *lines,
        *["", "Steps, each listed once, under the first that uses it", *_chain(trace.records, [step], set(), 1)],
        *["", "Files", *(files or ["  none"])],
        *["", "Parameters", *(parameters or ["  none"])],
    ]


def _exact(value: float | str) -> str:
    return value or "(blank)" if isinstance(value, str) else repr(value).removesuffix(".0")


def _chain(records: Mapping[str, StepRecord], names: Sequence[str], seen: set[str], depth: int) -> Iterator[str]:
    """Calls of one function share a line, or a profile would fill the screen."""
    calls: dict[str, list[str]] = {}
    for name in names:
        if name in records and name not in seen:
            calls.setdefault(records[name].source, []).append(name)
    seen.update(names)
    for source, group in calls.items():
        steps = [records[name] for name in group]
        label = group[0] if len(group) == 1 else f"{group[0].partition('(')[0].partition(' ')[0]}, {len(group)} calls"
        reads = dict.fromkeys(name for step in steps for name in (*step.files, *step.parameters))
        yield f"{'  ' * depth}{label}  {source}" + (f"  reads {', '.join(reads)}" if reads else "")
        yield from _chain(records, [*dict.fromkeys(name for step in steps for name in step.steps)], seen, depth + 1)
