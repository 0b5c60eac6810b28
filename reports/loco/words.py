"""Phrases that the chapters build from regions and results."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from caleta import Report, Run
from caleta.display import Markdown, escape
from caleta.fitting.health import Problem

from . import inputs
from .inputs import in_order, left_out, regions
from .stock import run_a, run_b

_LACKS = {inputs.CATCH.file: "captura por talla", inputs.PARAMETERS.file: "parámetros del modelo"}
_MISFIT = "los parámetros publicados no reproducen la captura"


@dataclass(frozen=True)
class Wording:
    report: Report

    def named(self, names: Iterable[str]) -> Markdown:
        """Regions in prose: la Región X, las regiones IV y X, or ninguna región."""
        names = list(names)
        lead = {0: "ninguna región", 1: "la Región "}.get(len(names), "las regiones ")
        return Markdown(lead + self.report.join(names))

    def counted(self, count: int) -> Markdown:
        return Markdown({0: "ninguna región", 1: "una región"}.get(count, f"{count} regiones"))

    def of_assessed(self, count: int) -> Markdown:
        total = len(regions(self.report.run))
        if total == 1:
            return Markdown("la región evaluada" if count else "ninguna región")
        part = {0: "ninguna de ", 1: "una de ", total: ""}.get(count, f"{count} de ")
        return Markdown(f"{part}las {total} regiones evaluadas")

    def values(self, key: str, names: Iterable[str] | None = None) -> dict[str, float]:
        """A result in each region where it exists; by default, among those assessed."""
        names = regions(self.report.run) if names is None else in_order(names)
        return {name: value for name in names if (value := self.report[f"{key}[{name.lower()}]"]) is not None}

    def where(self, key: str, holds: Callable[[float], bool], names: Iterable[str] | None = None) -> list[str]:
        return [name for name, value in self.values(key, names).items() if holds(value)]

    def ranked(self, key: str, names: Iterable[str] | None = None) -> list[str]:
        """Regions from the highest value down."""
        values = self.values(key, names)
        return sorted(values, key=values.__getitem__, reverse=True)

    def extremes(self, key: str, digits: int, names: Iterable[str] | None = None, **options: str) -> Markdown:
        """The range of a result over regions: entre 1,6 (Región XI) y 9,9 (Región X)."""
        ranked = self.ranked(key, names)
        if not ranked:
            return Markdown("entre valores que estos datos no permiten calcular")
        lowest, highest = (
            f"{self.report(f'{key}[{name.lower()}]', digits, **options)} (Región {escape(name)})"
            for name in (ranked[-1], ranked[0])
        )
        return Markdown(f"entre {lowest} y {highest}" if len(ranked) > 1 else f"en {lowest}")

    def millions(self, key: str, digits: int | None = None) -> Markdown:
        return self.report(key, digits, scale=1e-6, unit="millions")

    def changed(self, key: str) -> Markdown:
        """A result that is a change, with its verb: aumentó un 11,1 %."""
        value = self.report[key]
        if value is None:
            return Markdown("no puede compararse")
        if round(value, 1) == 0:
            return Markdown("no cambió")
        size = self.report(key, 1, scale=1 if value > 0 else -1, unit="%")
        return Markdown(f"{'aumentó' if value > 0 else 'disminuyó'} un {size}")

    def target(self) -> Markdown:
        """The target F, as the user set it."""
        if self.report.run.has("target_f_per_yr"):
            return Markdown(f"de {self.report.parameter('target_f_per_yr', unit='1/year')} en todas las regiones")
        if self.report.run.parameter("target_f_over_m") == 1:
            return Markdown("igual a la mortalidad natural de cada región")
        return Markdown(f"de {self.report.parameter('target_f_over_m')} veces la mortalidad natural de cada región")

    def exclusions(self) -> Markdown:
        """A sentence for each region that is not assessed, with what it lacks."""
        return Markdown(
            " ".join(
                f"La Región {escape(name)} no se evalúa, porque los datos no traen su"
                + ("s " if files == (inputs.PARAMETERS.file,) else " ")
                + " ni sus ".join(f"{_LACKS[file]} (`{file}`)" for file in files)
                + "."
                for name, files in left_out(self.report.run).items()
            )
        )

    def health(self, key: str) -> Markdown:
        """The standard warning box, with a sentence for each group of regions that share their problems.

        The discussion explains the ridge of the selectivity curve, which is all that the acknowledged kinds show.
        """
        box = self.report.health(key, acknowledged=["bound", "correlation"])
        model = {"act.health": run_a, "refit.health": run_b}[key]
        groups: dict[tuple[str, ...], list[str]] = {}
        for name in regions(self.report.run):
            if faults := sorted({_fault(problem) for problem in model(self.report.run, name).health.problems}):
                groups.setdefault(tuple(faults), []).append(name)
        if not groups:
            return box
        sentences = [f"En {self.named(names)}, {self.report.join(faults)}." for faults, names in groups.items()]
        sentences.append("Esos resultados deben leerse con cautela.")
        if any(_MISFIT in faults for faults in groups):
            sentences.append("Solo el modelo reajustado (corrida B) responde a una captura distinta de la publicada.")
        opening = box.partition("\n")[0]
        return Markdown(f"{opening}\n{' '.join(sentences)}\n:::")


def _fault(problem: Problem) -> str:
    parameters = (
        "los parámetros de la selectividad" if set(problem.subjects) <= {"a", "b", "c"} else "algunos parámetros"
    )
    return {
        "bound": "el ajuste termina sobre un límite de búsqueda",
        "correlation": f"los datos no separan {parameters}",
        "singular": "los datos no determinan todos los parámetros",
        "misfit": _MISFIT,
    }.get(problem.kind, "el ajuste no alcanza una solución fiable")


def wording(run: Run, report: Report) -> Wording:
    return Wording(report)
