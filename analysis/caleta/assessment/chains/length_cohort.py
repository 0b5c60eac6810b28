"""From one length composition to status and catch: length cohort analysis, then Thompson-Bell."""

from caleta.assessment.chains._length_cohort.advice import sensitivity_results, status, yield_model, yield_results
from caleta.assessment.chains._length_cohort.cohort import (
    CATCH_AT_LENGTH,
    by_class,
    catch_basis,
    chain,
    classes,
    cohort_fit,
    cohort_step,
    durations,
    growth,
    is_classical,
    length_weight,
    natural_mortality,
)

__all__ = [
    "CATCH_AT_LENGTH",
    "by_class",
    "catch_basis",
    "chain",
    "classes",
    "cohort_fit",
    "cohort_step",
    "durations",
    "growth",
    "is_classical",
    "length_weight",
    "natural_mortality",
    "sensitivity_results",
    "status",
    "yield_model",
    "yield_results",
]
