"""Writing files so that no reader ever sees half of one."""

import uuid
from collections.abc import Mapping
from pathlib import Path

from caleta.errors import InputError


def write_together(files: Mapping[Path, bytes]) -> None:
    """Replace files only once all their new contents are on disk."""
    partials = {path: path.with_name(f".{path.name}.{uuid.uuid4().hex}") for path in files}
    try:
        for path, partial in partials.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            partial.write_bytes(files[path])
        for path, partial in partials.items():
            partial.replace(path)
    finally:
        for partial in partials.values():
            if partial.exists():
                partial.unlink()


def write_files(files: Mapping[Path, bytes]) -> None:
    """As ``write_together``, for files that the user asked for and must be told about."""
    try:
        write_together(files)
    except OSError as error:
        path = error.filename2 or error.filename
        raise InputError(f"{path}: cannot be written ({error.strerror}). Is it open elsewhere?") from None
