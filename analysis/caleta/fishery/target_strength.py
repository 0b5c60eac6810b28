"""Acoustic target strength, TS = 20 log10(length) + b20."""


def biomass_factor(b20_used: float, b20_new: float) -> float:
    """What an acoustic biomass is multiplied by when its intercept changes. A stronger echo means fewer fish. [dB]"""
    return 10 ** ((b20_used - b20_new) / 10)
