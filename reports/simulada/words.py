"""What the reader calls the logbook's columns, the models and the quantities compared with the truth."""

FACTORS = {"year": "Año", "vessel_class": "Clase de nave", "zone": "Zona", "month": "Mes"}
FACTORS_IN_PROSE = {"vessel_class": "la clase de nave", "zone": "la zona", "month": "el mes"}
FAMILIES = {
    "lognormal": "lognormal",
    "gamma": "gamma",
    "delta_lognormal": "delta-lognormal",
    "delta_gamma": "delta-gamma",
    "tweedie": "Tweedie",
}
ESTIMATORS = {
    "mean": "la media",
    "median": "la mediana",
    "ratio": "el estimador de razón",
    "delta": "el estimador delta",
}
TRUE_SERIES = {
    "cpue.index": ("CPUE relativa", ""),
    "survey.biomass_t": ("Biomasa del crucero", "t"),
    "lengths.fleet.mean_cm": ("Talla media de la captura", "cm"),
    "fit.ssb_t": ("Biomasa desovante", "t"),
    "fit.recruits_millions": ("Reclutamiento", "millions"),
    "fit.f": ("Mortalidad por pesca", "1/year"),
    "fit.rpr": ("RPR", ""),
}
QUANTITIES = {
    "weight.a": ("Coeficiente de talla-peso, $a$", ""),
    "weight.b": ("Exponente de talla-peso, $b$", ""),
    "growth.linf_cm": (r"Talla asintótica, $L_\infty$", "cm"),
    "growth.k": ("Coeficiente de crecimiento, $k$", "1/year"),
    "growth.t0": ("Edad a talla nula, $t_0$", "year"),
    "maturity.l50_cm": ("Talla de media madurez", "cm"),
    "maturity.l95_cm": ("Talla con 19 de cada 20 peces maduros", "cm"),
    "fit.l50_fleet": ("Talla de media selección, flota", "cm"),
    "fit.l50_survey": ("Talla de media selección, crucero", "cm"),
    "fit.q_survey": ("Capturabilidad del crucero", ""),
    "spr.f_target": ("Mortalidad por pesca objetivo", "1/year"),
    "cba.catch_t[50]": ("Captura del año siguiente con $F_{obj}$", "t"),
}
