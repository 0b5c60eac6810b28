"""The standard length-model chain."""

from caleta import Assessment
from caleta.assessment.chains import length_model, sample_data

assessment = Assessment(length_model.chain, sample_data.chain)
