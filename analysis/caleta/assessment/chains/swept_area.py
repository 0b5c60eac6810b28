"""From the hauls of stratified trawl surveys to biomass, status against a reference biomass, and next year's catch."""

from caleta.assessment.chains._swept_area.advice import limits
from caleta.assessment.chains._swept_area.survey import ESTIMATORS, chain, hauls, surveys

__all__ = ["ESTIMATORS", "chain", "hauls", "limits", "surveys"]
