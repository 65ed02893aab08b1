import ast
import sys
from importlib.metadata import packages_distributions

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.support.processes import ROOT


def imports(node):
    """The packages that a module imports when it runs, in its functions too."""
    if isinstance(node, ast.Import):
        yield from (alias.name.partition(".")[0] for alias in node.names)
    elif isinstance(node, ast.ImportFrom) and not node.level:
        yield node.module.partition(".")[0]
    elif not (isinstance(node, ast.If) and ast.unparse(node.test).endswith("TYPE_CHECKING")):
        for child in ast.iter_child_nodes(node):
            yield from imports(child)


def test_every_library_that_the_source_imports_is_required():
    lines = (line.partition("#")[0].strip() for line in (ROOT / "requirements.txt").read_text().splitlines())
    required = {canonicalize_name(Requirement(line).name) for line in lines if line}
    files = [file for package in ("solver", "timetable") for file in (ROOT / package).rglob("*.py")]
    imported = {name for file in files for name in imports(ast.parse(file.read_bytes()))}
    libraries, providers = imported - sys.stdlib_module_names - {"solver", "timetable"}, packages_distributions()
    assert "django" in libraries
    assert {name for name in libraries if not required & set(map(canonicalize_name, providers.get(name, ())))} == set()
