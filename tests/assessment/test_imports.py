import pytest

from caleta.assessment._code import Code
from caleta.assessment._imports import imported_modules
from support import ROOT


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("import a.b as c, d  # e, f", {"a", "d"}),
        ("\ufeffimport a\r\nfrom b.c import (\r\n  d,\r\n)\r\n", {"a", "b"}),
        ("def f():\n\tfrom a import b, c", {"a"}),
        ("import a; import b; from c import d", {"a", "b", "c"}),
        ("try: import a\nexcept ImportError: pass\nif x: import b", {"a", "b"}),
        ("import a, \\\n  b", {"a", "b"}),
        ("from . import a\nfrom .b import c", set()),
        ("from the survey, and\nimportant: import duties", set()),
    ],
)
def test_absolute_imports_are_found_however_they_are_written(source, expected):
    assert imported_modules([source.encode()]) == expected


def test_no_shipped_report_or_template_loses_its_cache_to_loose_code():
    folders = [path.parent for path in ROOT.glob("*/*/assessment.py")]
    assert len(folders) >= 10
    assert [folder.name for folder in folders if not all(Code.read(folder).imports.values())] == []
