"""The standard length-cohort chain, and its sensitivity to natural mortality."""

from caleta import Assessment, Results, Run
from caleta.assessment.chains import length_cohort, sample_data

assessment = Assessment(
    length_cohort.chain, sample_data.chain, settings={"min_legal_size_mm": 0, "mortality_sensitivity": 0.2}
)


@assessment.results("sens.m_low", "sens.m_high")
def other_mortalities(run: Run) -> Results:
    change, adopted = run.parameter("mortality_sensitivity", above=0, below=1), length_cohort.natural_mortality(run)
    low, high = (run.vary(natural_mortality=adopted * factor) for factor in (1 - change, 1 + change))
    return length_cohort.sensitivity_results("m_low", low) | length_cohort.sensitivity_results("m_high", high)
