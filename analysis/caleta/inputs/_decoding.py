"""From bytes to text."""

import codecs
import re
import unicodedata

from caleta.errors import InputError

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# What Excel writes as CSV, CSV (Macintosh) and CSV (MS-DOS). General detectors go wrong on a table with one ñ.
_LEGACY = ("cp1252", "mac_roman", "cp850")
_SPANISH = set("áéíóúüñÁÉÍÓÚÑ°º²³µ±×\xa0")
_WESTERN = _SPANISH | set("àâãäçèêëîïôõöøåùûßÀÂÃÄÇÈÊÖØÅÜ¿¡ª«»‘’“”–—…·•€£½¼§©®´")
_SAMPLE = 200_000


def decode(content: bytes, source: str, encoding: str = "") -> str:
    encoding = encoding or _declared(content)
    try:
        text = content.decode(encoding or "utf-8")
    except LookupError:
        raise InputError(f"{source}: the encoding '{encoding}' is not known.") from None
    except UnicodeError:
        if encoding:
            raise InputError(f"{source}: expected text in {encoding}. Is the file damaged?") from None
        text = _decode_legacy(content, source)
    text = text.rstrip("\0\x1a")
    if "\0" in text:
        raise InputError(f"{source}: expected a table as text or as a workbook, found binary data.")
    return text if text.isascii() else unicodedata.normalize("NFC", re.sub("[\ufeff\u200b\u200e\u200f]", "", text))


def _declared(content: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    start = content[:400]
    for offset, encoding in enumerate(("utf-16-be", "utf-16-le")):
        if start[offset::2].count(0) > len(start) / 3 and start[1 - offset :: 2].count(0) < len(start) / 20:
            return encoding
    return ""


def _decode_legacy(content: bytes, source: str) -> str:
    """Bytes that are valid UTF-8 stay so, since rows get pasted together from several files."""
    text = content.decode("utf-8", "surrogateescape")
    stray = bytes(ord(letter) - 0xDC00 for letter in "".join(re.findall("[\udc80-\udcff]+", text))[:_SAMPLE])
    readings = {encoding: stray.decode(encoding, "replace") for encoding in _LEGACY}
    # A curly quote or a dash in Windows-1252 is a letter on the Macintosh, but letters come inside words.
    inside_words = re.search("[A-Za-z][\udc80-\udc91\udc93-\udcff][a-z]|[A-Z][\udc80-\udcff][A-Z]", text)
    best = max(readings, key=lambda encoding: sum(map(_SPANISH.__contains__, readings[encoding])))
    if not _SPANISH.issuperset(readings[best]) or (not inside_words and _WESTERN.issuperset(readings["cp1252"])):
        best = "cp1252"
    has_runs = not _SPANISH.issuperset(readings[best]) and re.search("[\udc80-\udcff]{4}", text)
    is_odd = has_runs or sum(map(_WESTERN.__contains__, readings[best])) < 0.8 * len(stray)
    if is_odd and "\0" not in text:
        from charset_normalizer import from_bytes

        guess = from_bytes(content[:_SAMPLE]).best()
        hint = f" (perhaps {guess.encoding})" if guess else ""
        raise InputError(f"{source}: the encoding is unclear{hint}. Save it as UTF-8, or set encoding in inputs.toml.")
    return text.translate({0xDC00 + byte: bytes([byte]).decode(best, "replace") for byte in range(128, 256)})
