"""Sardina austral of the inner sea of Chiloé: the standard length model, set up as Leal et al. (2013) ran it."""

from . import background, variants
from .background import hauls, vessels
from .model import assessment

__all__ = ["assessment", "background", "hauls", "variants", "vessels"]
