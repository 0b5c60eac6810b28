import shutil

import pytest

from caleta.inputs._folder import DataFolder
from caleta.inputs._tables import read_table
from support import reference


class Folder:
    """A data folder to write files in and read tables from."""

    def __init__(self, path):
        self.path, self.warnings, self.asked = path, [], []

    def write(self, name, content):
        (self.path / name).write_bytes(content.encode() if isinstance(content, str) else content)

    def borrow(self, case, name):
        shutil.copyfile(reference(case).folder / name, self.path / name)

    def read(self, schema, content=None, settings=None):
        """``settings`` are the lines of the table's own section."""
        if content is not None:
            self.write(schema.file, content)
        if settings is not None:
            self.write("inputs.toml", f"[{schema.file.removesuffix('.csv')}]\n{settings}")
        self.warnings.clear()
        folder = DataFolder(self.path, "data", self.asked.append)
        return read_table(schema, folder, self.warnings.append).reset_index(drop=True)

    def rows(self, *arguments, **keywords):
        table = self.read(*arguments, **keywords).astype(object)
        return table.where(table.notna(), None).to_numpy().tolist()

    def warned(self, text):
        return any(text in warning for warning in self.warnings)


@pytest.fixture
def folder(tmp_path):
    return Folder(tmp_path)
