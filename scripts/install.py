"""Makes .venv with a Python that Quadro can run on, and installs requirements.txt in it.

With --dev it installs requirements-dev.txt. It does nothing if that is done. Any Python from 3.7 can run this file, so
that it can look for a better one, or say what to install.
"""

from __future__ import annotations

import hashlib
import json
import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[1]
OLDEST, NEWEST = (3, 11), (3, 14)  # `requires-python` in pyproject.toml says the same
# The systems and processors for which both Numba and OR-Tools publish a build.
PLATFORMS = {("linux", "x86_64"), ("linux", "aarch64"), ("darwin", "arm64"), ("win32", "amd64")}
VERSIONS = [f"3.{minor}" for minor in range(NEWEST[1], OLDEST[1] - 1, -1)]

_PROBE = """
import json, platform, struct, sys, sysconfig
# On Windows, an x64 Python runs on an ARM processor too, so it is the build that counts.
machine = sysconfig.get_platform().split("-")[-1] if sys.platform == "win32" else platform.machine()
standard = platform.python_implementation() == "CPython" and not sysconfig.get_config_var("Py_GIL_DISABLED")
musl = "musl" in (sysconfig.get_config_var("HOST_GNU_TYPE") or "")
facts = [sys.executable, sys.version_info[:2], sys.platform, machine, 8 * struct.calcsize("P"), standard, musl]
print(json.dumps(facts))
"""


class Python(NamedTuple):
    path: str
    version: tuple[int, ...]
    system: str
    machine: str
    bits: int
    standard: bool  # CPython, and not its free-threaded build
    musl: bool


def probe(*command: str) -> Python | None:
    """None if the command starts no Python, as happens with a pyenv shim or the Microsoft Store's placeholder."""
    try:
        done = subprocess.run([*command, "-c", _PROBE], capture_output=True, check=True, timeout=60)
        path, version, *rest = json.loads(done.stdout)
    except (OSError, ValueError, subprocess.SubprocessError):
        return None
    return Python(path, tuple(version), *rest)


def objection(python: Python) -> str | None:
    """Why Quadro cannot run on this Python, if it cannot."""
    if python.version < OLDEST:
        return "is too old"
    if python.version > NEWEST:
        return "is too new: OR-Tools has no build for it"
    if not python.standard:
        return "is not the standard build of CPython, which Numba and OR-Tools need"
    if python.bits != 64:
        return "is a 32-bit build: install the 64-bit one"
    if python.musl:
        return "uses musl, as on Alpine, and Numba and OR-Tools need glibc"
    if (python.system, python.machine) == ("darwin", "x86_64"):
        return "is for Intel Macs, for which Numba has no build (on Apple silicon, install an arm64 Python)"
    if (python.system, python.machine) == ("win32", "arm64"):
        return "is for ARM, for which OR-Tools has no Windows build: install the x64 Python"
    if (python.system, python.machine) not in PLATFORMS:
        return f"is for {python.system} on {python.machine}, for which Numba or OR-Tools has no build"
    return None


def pythons() -> Iterator[Python]:
    """The one that runs this file, then the machine's others."""
    commands = [[sys.executable], *([f"python{version}"] for version in VERSIONS), ["python3"], ["python"]]
    if shutil.which("py"):  # Windows's launcher
        commands += [["py", f"-{version}"] for version in VERSIONS]
    pyenv = Path(os.environ.get("PYENV_ROOT") or Path.home() / ".pyenv")
    for version in VERSIONS:
        commands += [[str(path)] for path in sorted(pyenv.glob(f"versions/{version}.*/bin/python"))]
    return filter(None, (probe(*command) for command in commands))


def choose() -> Python:
    """The one that PYTHON names, or else the first that will do."""
    named = os.environ.get("PYTHON")
    refused = {}
    for python in filter(None, [probe(named)]) if named else pythons():
        if objection(python) is None:
            return python
        refused[python.path] = f"  {python.path} ({python.version[0]}.{python.version[1]}) {objection(python)}."
    lines = list(refused.values()) or [f"  PYTHON names {named}, which does not start."]
    wanted = f"Quadro needs a 64-bit Python from {VERSIONS[-1]} to {VERSIONS[0]}, and found none that works:"
    advice = "Install one from https://www.python.org/downloads/, or give its path in the variable PYTHON."
    sys.exit("\n".join([wanted, *lines, advice]))


def _succeeds(*command: str) -> bool:
    try:
        return subprocess.run(command, capture_output=True).returncode == 0
    except OSError:
        return False


def _make_venv(folder: Path) -> None:
    """Empties the folder first, because what one Python installed there is of no use to another."""
    if subprocess.call([choose().path, "-m", "venv", "--clear", str(folder)]):
        sys.exit("Python could not make .venv. On Debian and Ubuntu, install the package python3-venv.")


def install(listing: str) -> None:
    folder = ROOT / ".venv"
    own = str(folder / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python"))
    wanted = hashlib.sha256((ROOT / "requirements.txt").read_bytes() + (ROOT / listing).read_bytes()).hexdigest()
    stamp, present = folder / f"installed-{listing}", probe(own)
    usable = present is not None and objection(present) is None
    if usable and stamp.exists() and stamp.read_text() == wanted:
        return
    if not (usable and _succeeds(own, "-m", "pip", "--version")):
        _make_venv(folder)
    print(f"Installing {listing} into .venv. The first time takes a minute or two.", file=sys.stderr)
    # Without a ready build, pip would try to compile these, and fail after minutes with a page of C++ errors.
    options = ["--quiet", "--disable-pip-version-check", "--only-binary=llvmlite,numba,numpy,ortools"]
    if subprocess.call([own, "-m", "pip", "install", *options, "-r", str(ROOT / listing)]):
        sys.exit("The libraries could not be installed: pip says why above. Run this again to go on.")
    stamp.write_text(wanted)


if __name__ == "__main__":
    if sys.argv[1:] not in ([], ["--dev"]):
        sys.exit("Usage: scripts/install [--dev]")
    install("requirements-dev.txt" if sys.argv[1:] else "requirements.txt")
