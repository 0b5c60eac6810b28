"""Tables that lie in a data folder and that nothing reads, as an optional one does under a wrong name."""

from collections.abc import Collection
from pathlib import Path

from caleta.inputs._sources import ENDINGS


def unread_tables(folder: Path, read: Collection[str]) -> list[str]:
    """The names of such files, less hidden ones, Excel's locks and the list of sources."""
    known = {name.casefold() for name in (*read, "SOURCES.csv", "README.txt")}
    return sorted(
        path.name
        for path in folder.glob("*")
        if path.suffix.lower() in ENDINGS and path.name.casefold() not in known and path.name[0] not in ".~"
    )
