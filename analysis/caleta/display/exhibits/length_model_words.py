"""The words of the length-model chain, for ``report.pick`` and ``report.health``."""

from caleta.display.exhibits._length_model.words import STATUS_ENGLISH, STATUS_SPANISH, health_names

__all__ = ["STATUS_ENGLISH", "STATUS_SPANISH", "health_names"]
