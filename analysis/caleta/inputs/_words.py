"""The words of headers and cells, in Spanish and English."""

import re
import unicodedata

_SYNONYMS = {
    "year": "ano anos anio anios agno years yr",
    "month": "mes meses months",
    "day": "dia dias days",
    "date": "fecha",
    "season": "temporada",
    "quarter": "trimestre",
    "length": "talla tallas longitud largo lengths size",
    "age": "edad edades ages",
    "weight": "peso pesos weights",
    "catch": "captura capturas catches",
    "landings": "desembarque desembarques desembarco landing",
    "effort": "esfuerzo",
    "biomass": "biomasa",
    "abundance": "abundancia",
    "density": "densidad",
    "quota": "cuota",
    "index": "indice",
    "name": "nombre parametro parameter",
    "value": "valor",
    "unit": "unidad units",
    "description": "descripcion",
    "source": "fuente",
    "mean": "medio media medios promedio average",
    "lower": "inferior inf desde min minima minimo minimum from",
    "upper": "superior sup hasta max maxima maximo maximum",
    "first": "primer primero",
    "last": "ultimo",
    "start": "inicio inicial",
    "end": "fin final termino",
    "proportion": "proporcion",
    "maturity": "madurez maduro madura maduros maduras mature",
    "mortality": "mortalidad",
    "fecundity": "fecundidad",
    "eggs": "huevos",
    "females": "hembras",
    "males": "machos",
    "sex": "sexo",
    "species": "especie especies",
    "zone": "zona",
    "port": "puerto caleta",
    "fleet": "flota",
    "gear": "arte aparejo",
    "selectivity": "selectividad",
    "timing": "momento",
    "time": "tiempo",
    "fishery": "pesqueria",
    "vessel": "embarcacion embarcaciones barco barcos nave naves vessels",
    "trip": "viaje viajes trips",
    "haul": "lance lances hauls",
    "survey": "crucero",
    "stratum": "estrato",
    "focus": "foco",
    "depth": "profundidad",
    "latitude": "latitud lat",
    "duration": "duracion",
    "distance": "distancia",
    "speed": "velocidad",
    "swept": "barrida",
    "spread": "abertura apertura",
    "area": "superficie",
    "sample": "muestra",
    "price": "precio",
    "power": "potencia",
    "hold": "bodega",
    "method": "metodo",
    "type": "tipo",
    "group": "grupo",
    "recruits": "reclutas",
    "divers": "buzos",
    "recommended": "recomendada",
    "standard": "estandar std",
    "se": "ee",
    "per": "por",
    "n": "numero numeros nro num number numbers frecuencia frequency count",
    "fish": "peces individuos ejemplares individuals ind",
    "class": "clase intervalo",
    "limit": "limite bound",
}
ENGLISH = {word: english for english, words in _SYNONYMS.items() for word in words.split()}
AXES = {"year", "month", "age", "length"}
"""What labels a value, and so may run along a matrix."""
_LINKS = {"de", "del", "la", "el", "los", "las", "en", "of", "in", "the"}

_MONTH_NAMES = (
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
    "january february march april may june july august september october november december",
)
MONTHS = {"sept": 9, "set": 9, "setiembre": 9} | {
    form: number for names in _MONTH_NAMES for number, name in enumerate(names.split(), 1) for form in (name, name[:3])
}

DASHES = {"-", "--", "---", "–", "—", "−", "s/i", "s/d"}
"""What stands for no value in any column. Among text, the other marks could be codes."""
NO_VALUE = DASHES | {"", ".", "...", "…", "na", "n/a", "n.a.", "#n/a", "#n/d", "nd", "n/d", "n.d.", "s.i.", "s.d."}
NO_VALUE |= {"nan", "null", "sin dato", "sin datos", "sin información", "sin informacion"}

TOTAL = re.compile(r"(gran |grand |sub-? ?)?total(es|s)?\b|suma?\W*$|suma total", re.IGNORECASE)


def tokens(text: str) -> list[str]:
    """The words of a name, without case, accents or links such as 'de'."""
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text).replace("%", " pct ").replace("/", " per ")
    text = re.sub(r"(?i)\bn\.?[º°]", "n ", text).replace("^", "")
    plain = "".join(letter for letter in unicodedata.normalize("NFKD", text) if not unicodedata.combining(letter))
    return [word for word in re.findall(r"[^\W_]+", plain.casefold()) if word not in _LINKS]


def show(word: str | float) -> str:
    """A cell as text. Workbooks hold whole numbers as floats."""
    return word if isinstance(word, str) else f"{word:.15g}"


def same(one: str, other: str) -> bool:
    """Whether two names differ only in case, accents and spacing."""
    return one == other or tokens(one) == tokens(other) != []
