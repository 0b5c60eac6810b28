"""The standard swept-area chain."""

from caleta import Assessment
from caleta.assessment.chains import sample_data, swept_area

assessment = Assessment(swept_area.chain, sample_data.chain)
