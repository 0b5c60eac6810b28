"""What the data's zones, indices, runs and methods are called in Spanish."""

from caleta.display import escape

INDICES = {
    "north_acoustic_density": "Densidad acústica, norte",
    "north_larval_density": "Densidad de larvas, norte",
    "north_egg_density": "Densidad de huevos, norte",
    "north_cpue": "CPUE, norte",
    "north_fishing_intensity": "Intensidad de pesca, norte",
    "south_acoustic_biomass": "Biomasa acústica, sur",
    "south_cpue": "CPUE, centro-sur",
    "south_fishing_intensity": "Intensidad de pesca, sur",
    "cpue_at_age": "CPUE",
}
_NAMES = INDICES | {
    "chile_north": "Chile norte",
    "chile_centre_south": "Chile centro-sur",
    "oceanic_north": "Oceánica norte",
    "oceanic_north_and_peru": "Oceánica norte y Perú",
    "oceanic_south": "Oceánica sur",
    "oceanic_southwest": "Oceánica suroccidental",
    "ls_pooled_fip": "LS global, esfuerzo FIP",
    "ls_pooled_own": "LS global, esfuerzo propio",
    "ls_fleet_fip": "LS por flota, esfuerzo FIP",
    "ls_fleet_own": "LS por flota, esfuerzo propio",
    "adapt_cpue": "ADAPT con CPUE",
    "adapt_multi": "ADAPT multiíndice",
    "adapt_age": "ADAPT por edades",
    "fip_96_18": "Serie FIP",
    "this_study": "Serie propia",
    "mix": "Mezcla de normales",
    "iterated_key_atlantniro": "Clave iterada de AtlantNIRO",
    "iterated_key_otolith_sections": "Clave iterada de cortes de otolitos",
    "forward": "Clave directa",
    "iterated": "Kimura-Chikuni",
    "hoenig_heisey": "Hoenig-Heisey",
    "nominal": "Nominal",
    "standard": "Estándar",
    "hold_m3": "Capacidad de bodega",
    "gross_tonnage": "Tonelaje de registro grueso",
    "cubic_number_m3": "Número cúbico",
    "engine_hp": "Potencia del motor",
    "headline_m": "Longitud de la relinga",
    "ln_catch": "ln captura",
    "ln_cpue": "ln CPUE",
    "intercept": "Constante",
    "ln_trips": "ln viajes",
    "ln_pc1": "ln CP1",
    "ln_year": "ln año",
    "ln_season": "ln estación",
    "ln_phase": "ln fase",
    "t/standard trip": "t/viaje estándar",
    "n/10m2": "número en 10 m²",
}


def name(key: str) -> str:
    """As text. A name that is not known prints as typed."""
    return _NAMES.get(key, key)


def markup(key: str) -> str:
    return escape(name(key))
