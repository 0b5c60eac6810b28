"""The language of the report being written."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

LOCALES = {"es": "es_CL", "en": "en_US"}
language: ContextVar[str] = ContextVar("language", default="es")
Wording = TypeVar("Wording")


def tr(spanish: Wording, english: Wording) -> Wording:
    """The wording for the report's language."""
    return spanish if language.get() == "es" else english


@contextmanager
def speaking(code: str) -> Iterator[None]:
    token = language.set(code)
    try:
        yield
    finally:
        language.reset(token)


def month_name(month: int) -> str:
    """The three letters of a month, counted from 1."""
    names = tr("Ene Feb Mar Abr May Jun Jul Ago Sep Oct Nov Dic", "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec")
    return names.split()[month - 1]
