"""The relation W = a L^b. Weights come out in the unit that ``a`` implies."""

from caleta._arrays import Array, ArrayLike, floats


def weight_at_length(length: ArrayLike, a: ArrayLike, b: ArrayLike) -> Array:
    return floats(a) * floats(length) ** floats(b)


def class_mean_weight(lower: ArrayLike, upper: ArrayLike, a: ArrayLike, b: ArrayLike) -> Array:
    """Mean weight of animals spread evenly between two lengths (Beyer 1987)."""
    lower, upper, power = floats(lower), floats(upper), floats(b) + 1
    return floats(a) * (upper**power - lower**power) / (power * (upper - lower))
