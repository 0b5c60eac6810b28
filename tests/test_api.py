"""The public names are a promise. ``python tests/test_api.py`` rewrites their list, api.txt."""

import ast
import enum
import importlib
import inspect
import re
from functools import cache, cached_property
from pathlib import Path

import pytest

import caleta

ROOT = Path(__file__).resolve().parents[1]
LIST = ROOT / "tests" / "api.txt"
MANUAL = [ROOT / "docs" / "api.md", ROOT / "docs" / "methods.md", *sorted((ROOT / "docs" / "methods").glob("*.md"))]


@cache
def public_modules():
    """By name. The command's own Python is not public."""
    source = Path(caleta.__file__).parents[1]
    paths = (path.relative_to(source).with_suffix("") for path in (source / "caleta").rglob("*.py"))
    names = sorted(".".join(path.parts).removesuffix(".__init__") for path in paths)
    return {name: importlib.import_module(name) for name in names if "._" not in name and name != "caleta.cli"}


def signature(function):
    """Names, kinds and defaults, which are what a call relies on."""
    parameters = [
        one.replace(annotation=one.empty)
        for one in inspect.signature(function).parameters.values()
        if not one.name.startswith("_")
    ]
    return re.sub(r"<function (\w+) at \w+>", r"\1", str(inspect.Signature(parameters)))


def describe(name, value):
    if not inspect.isclass(value):
        yield name + signature(value) if inspect.isfunction(value) else name
    elif issubclass(value, enum.Enum):
        yield from (f"{name}.{member.name} = {member.value}" for member in value)
    else:
        yield name + signature(value) if inspect.isfunction(value.__init__) else name
        own = [kind for kind in reversed(value.__mro__) if kind.__module__.startswith("caleta")]
        for key, member in sorted({key: member for kind in own for key, member in vars(kind).items()}.items()):
            is_member = inspect.isfunction(member) or isinstance(member, property | cached_property | classmethod)
            if is_member and (not key.startswith("_") or key in ("__call__", "__getitem__")):
                yield from describe(f"{name}.{key}", getattr(member, "__func__", member))


def api():
    """One line for each public name. What ``caleta`` itself offers is described there, and elsewhere only named."""
    lines = []
    for path, module in public_modules().items():
        for name in getattr(module, "__all__", ()):
            repeated = module is not caleta and name in caleta.__all__
            lines += [f"{path}.{name}"] if repeated else describe(f"{path}.{name}", getattr(module, name))
    return lines


def is_public(path):
    """Whether a dotted path names a public module, a name in its ``__all__``, or a public member of that."""
    modules, parts = public_modules(), path.split(".")
    count = max(count for count in range(1, len(parts) + 1) if ".".join(parts[:count]) in modules)
    value, names = modules[".".join(parts[:count])], parts[count:]
    if names and names[0] not in getattr(value, "__all__", ()):
        return False
    for name in names:
        if name.startswith("_") or not (hasattr(value, name) or name in getattr(value, "__annotations__", ())):
            return False
        value = getattr(value, name, None)
    return True


def test_the_public_names_and_signatures_are_those_listed():
    listed, found = set(LIST.read_text(encoding="utf-8").splitlines()), set(api())
    assert not listed - found, "These have changed or gone, which breaks users' reports."
    assert not found - listed, "These are new. If they are meant to be public, run `python tests/test_api.py`."


def test_a_public_module_defines_only_listed_or_underscored_names():
    for path, module in public_modules().items():
        defined = set()
        for node in ast.parse(inspect.getsource(module)).body:
            if isinstance(node, ast.FunctionDef | ast.ClassDef):
                defined.add(node.name)
            elif isinstance(node, ast.Assign | ast.AnnAssign):
                names = (part for part in ast.walk(node) if isinstance(part, ast.Name))
                defined |= {name.id for name in names if isinstance(name.ctx, ast.Store)}
        assert {name for name in defined if not name.startswith("_")} <= set(getattr(module, "__all__", ())), path


def names_used(text):
    """What a file or a chapter imports from the package, and the attributes that it takes of imported modules."""
    for module, items in re.findall(r"(?m)^ *from (caleta[\w.]*) import (\([^)]*\)|.*)", text):
        for name, alias in re.findall(r"(\w+)(?: as (\w+))?", items):
            yield (path := f"{module}.{name}")
            if path in public_modules():
                yield from (f"{path}.{used}" for used in re.findall(rf"(?<![\w.\"']){alias or name}\.(\w+)", text))


@pytest.mark.parametrize("folder", ["reports", "templates"])
def test_reports_use_only_public_names(folder):
    sources = {path: [path] for path in (ROOT / folder).rglob("*.py")}
    # The chapters of a report share their imports.
    sources |= {path.parent: path.parent.glob("*.qmd") for path in (ROOT / folder).rglob("*.qmd")}
    for path, files in sources.items():
        text = "\n".join(file.read_text(encoding="utf-8") for file in files)
        assert [name for name in names_used(text) if not is_public(name)] == [], path
        assert not re.findall(r"\b(?:run|report|assessment|chain)\._\w+", text), path


def function_columns(text):
    """The code in each table's columns headed Function, Functions or Module."""
    for table in re.findall(r"(?m)(?:^\|.*\n)+", text):
        header, *rows = ([cell.strip() for cell in line.split("|")] for line in table.splitlines())
        places = [place for place, title in enumerate(header) if title in ("Function", "Functions", "Module")]
        yield from (name for row in rows for place in places for name in re.findall(r"`([\w./]+)`", row[place]))


@pytest.mark.parametrize("page", MANUAL, ids=lambda page: page.name)
def test_every_function_that_the_manual_names_can_be_imported(page):
    text = page.read_text(encoding="utf-8")
    paths = [f".{name}" for name in public_modules()]
    for name, arguments in (re.match(r"([^( ]+)(.*)", line).groups() for line in api()):
        fields = re.findall(r"\w+", arguments) if name.rpartition(".")[2][0].isupper() else []
        paths += [f".{name}", *(f".{name}.{field}" for field in fields)]
    # In prose, a result's key may look like a name in the layer of advice.
    in_prose = re.findall(r"`((?:caleta|fitting|biology|fishery|models|display|assessment\.chains)\.[\w.]+)`", text)
    for name in (*function_columns(text), *in_prose, *names_used(text)):
        assert (ROOT / name).is_file() or any(path.endswith(f".{name}") for path in paths), name


def test_the_program_of_the_api_page_prints_what_the_page_says(capsys, monkeypatch):
    text = (ROOT / "docs" / "api.md").read_text(encoding="utf-8")
    ((program, output),) = re.findall(r"```python\n(.*?)```\s*```text\n(.*?)```", text, re.DOTALL)
    monkeypatch.chdir(ROOT)
    exec(program, {})
    assert capsys.readouterr().out == output


if __name__ == "__main__":
    LIST.write_text("\n".join(api()) + "\n", encoding="utf-8")
