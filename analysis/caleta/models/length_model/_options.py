"""The choices that define one length model."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field, fields, replace
from typing import Literal, TypeAlias, get_args

from caleta.errors import MethodError

GrowthMatrix: TypeAlias = Literal["integrated", "density", "upward"]
Recruitment: TypeAlias = Literal["mean", "beverton_holt"]
InitialDeviations: TypeAlias = Literal["penalised", "zero_sum"]
SelectivityForm: TypeAlias = Literal["logistic", "half_normal"]
PriorScale: TypeAlias = Literal["log", "natural"]


@dataclass(frozen=True)
class Prior:
    """A normal prior. On the log scale, ``mean`` is still a value of the parameter and ``sd`` that of its logarithm."""

    mean: float
    sd: float
    scale: PriorScale = "log"

    def __post_init__(self) -> None:
        _check_word("scale of a prior", self.scale, PriorScale)
        if not (self.sd > 0 and (self.mean > 0 or self.scale == "natural")):
            raise MethodError("A prior needs a positive SD and, on the log scale, a positive mean.")


@dataclass(frozen=True, kw_only=True)
class Control:
    """How one parameter is treated, on its natural scale. What is None keeps its default.

    A ``fixed`` parameter is held at ``start``.
    """

    start: float | None = None
    lower: float | None = None
    upper: float | None = None
    fixed: bool | None = None
    prior: Prior | None = None

    def updated(self, other: "Control | None") -> "Control":
        """This control, with whatever the other one states."""
        if other is None:
            return self
        stated = {part.name: getattr(other, part.name) for part in fields(other)}
        return replace(self, **{name: value for name, value in stated.items() if value is not None})


@dataclass(frozen=True)
class Selectivity:
    """A gear's curve, and the years in which a new block of its parameters begins.

    ``"logistic"`` has the parameters ``l50_<gear>`` and ``d_<gear>``, the distance from 50% to 95%. ``"half_normal"``
    rises to 1 at ``peak_<gear>`` with the SD ``rise_<gear>``, and falls with the SD ``fall_<gear>``, which is fixed
    and flat unless a control says otherwise.
    """

    form: SelectivityForm = "logistic"
    changes: tuple[int, ...] = ()

    def __post_init__(self) -> None:
        _check_word("selectivity", self.form, SelectivityForm)


@dataclass(frozen=True)
class Options:
    """The life history and structure of the model.

    Parameters
    ----------
    linf, k, natural_mortality, steepness : float
        Fixed unless a control frees them. Rates are in 1/year.
    spawning_time : float
        The time of year at which spawning biomass is measured.
    sigma_r : float
        The SD of the logarithm of recruitment.
    growth_matrix : str
        The yearly increment is normal, with the von Bertalanffy mean and the CV ``beta``. ``"integrated"`` integrates
        it over classes, the last being a plus group; ``"density"`` takes the density at each class; ``"upward"`` does
        too, but makes every fish below L∞ leave its class.
    recruitment : str
        About a ``"mean"``, or a ``"beverton_holt"`` curve of the previous year's spawning biomass.
    raise_curve : bool
        Multiply the Beverton-Holt curve by exp(sigma_r² / 2), as IFOP's 2021 program does. The equilibrium unfished
        biomass is not raised with it, so a stock left unfished settles above that level.
    initial_cohorts : int
        The cohorts that join the oldest one to form the first year's stock, each with its deviation.
    initial_deviations : str
        ``"penalised"`` like recruitment, or free and ``"zero_sum"``.
    proportion_offset : float
        Added to predicted proportions inside the logarithm.
    selectivity : mapping
        By gear; logistic and constant where not given.
    controls : mapping
        By parameter: ``"f[2010]"`` names one, and ``"f"`` all of its years or blocks. A name that the model lacks is
        ignored, since a peel lacks some.
    """

    linf: float
    k: float
    natural_mortality: float
    _: KW_ONLY
    spawning_time: float = 0.0
    sigma_r: float = 0.6
    growth_matrix: GrowthMatrix = "integrated"
    recruitment: Recruitment = "mean"
    steepness: float = 0.75
    raise_curve: bool = False
    initial_cohorts: int = 4
    initial_deviations: InitialDeviations = "penalised"
    proportion_offset: float = 0.0
    selectivity: Mapping[str, Selectivity] = field(default_factory=dict)
    controls: Mapping[str, Control] = field(default_factory=dict)

    def __post_init__(self) -> None:
        _check_word("growth matrix", self.growth_matrix, GrowthMatrix)
        _check_word("recruitment", self.recruitment, Recruitment)
        _check_word("initial deviations", self.initial_deviations, InitialDeviations)
        if not all(value > 0 for value in (self.linf, self.k, self.natural_mortality, self.sigma_r)):
            raise MethodError("The length model needs a positive L∞, K, M and recruitment SD.")
        if not (0.2 < self.steepness <= 1 and 0 <= self.spawning_time <= 1):
            raise MethodError("Steepness must lie above 0.2 and up to 1, and the spawning time between 0 and 1.")
        if self.initial_cohorts < 1 or self.proportion_offset < 0:
            raise MethodError("The length model needs an initial cohort, and an offset that is not negative.")

    def controlling(self, controls: Mapping[str, Control]) -> "Options":
        """The same options, with further controls laid over the present ones."""
        merged = {name: self.controls.get(name, Control()).updated(control) for name, control in controls.items()}
        return replace(self, controls={**self.controls, **merged})


def _check_word(what: str, word: str, words: object) -> None:
    if word not in get_args(words):
        raise MethodError(f"The {what} must be one of {', '.join(get_args(words))}, not '{word}'.")
