"""The standard VPA chain."""

from caleta import Assessment
from caleta.assessment.chains import sample_data, vpa

assessment = Assessment(vpa.chain, sample_data.chain)
