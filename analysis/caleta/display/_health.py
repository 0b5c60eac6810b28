"""What is wrong with a fit, in words."""

from collections.abc import Iterable, Mapping

from caleta.display._language import tr
from caleta.display._text import Markdown, escape, join_words

_SENTENCES = {
    "not_converged": ("El ajuste no convergió.", "The fit did not converge."),
    "gradient": ("El gradiente no se anula en la solución.", "The gradient does not vanish at the solution."),
    "bound": ("La solución quedó sobre un límite de búsqueda: {}.", "The solution lies on a search bound: {}."),
    "singular": (
        "La matriz de covarianzas no existe: los datos no determinan todos los parámetros.",
        "There is no covariance matrix: the data do not determine every parameter.",
    ),
    "correlation": ("Hay parámetros que los datos no separan: {}.", "The data do not separate some parameters: {}."),
    "poorly_determined": ("Hay estimaciones mal determinadas: {}.", "Some estimates are poorly determined: {}."),
    "outlier": (
        "Hay un dato muy alejado del resto, quizá por un error de unidades: {}.",
        "A value lies far from the rest, perhaps in the wrong unit: {}.",
    ),
    "misfit": ("El modelo no reproduce los datos: {}.", "The model does not reproduce the data: {}."),
}


def describe_problems(problems: Iterable[tuple[str, tuple[str, ...]]], names: Mapping[str, str]) -> Markdown:
    """One sentence for each kind of problem. ``names`` gives the markup for a parameter or series."""
    subjects: dict[str, list[str]] = {}
    for kind, about in problems:
        subjects.setdefault(kind, []).append(join_words(Markdown(names.get(name) or escape(name)) for name in about))
    return Markdown(" ".join(tr(*_SENTENCES[kind]).format("; ".join(lists)) for kind, lists in subjects.items()))
