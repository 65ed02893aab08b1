"""scripts/install.py, on copies with a short list of libraries, and with stand-ins for other machines' Pythons."""

import json
import os
import re
import shutil
import subprocess
import sys
import tomllib

import pytest

from scripts import install
from tests.support.processes import ROOT

LINUX = install.Python("python", (3, 13), "linux", "x86_64", 64, True, False)


@pytest.fixture
def copy(tmp_path):
    folder = tmp_path / "horário da escola"
    shutil.copytree(ROOT / "scripts", folder / "scripts")
    (folder / "requirements.txt").write_text("pip\n")
    return folder


def stand_in(file, **facts):
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text(f"#!/bin/sh\necho '{json.dumps(LINUX._replace(path=str(file), **facts))}'\n")
    file.chmod(0o755)
    return file


@pytest.mark.parametrize(
    ("facts", "cause"),
    [
        ({"version": (3, 10)}, "too old"),
        ({"version": (3, 15)}, "OR-Tools has no build"),
        ({"system": "darwin"}, "Intel Macs"),
        ({"system": "win32", "machine": "win32", "bits": 32}, "32-bit"),
        ({"system": "win32", "machine": "arm64"}, "install the x64 Python"),
        ({"standard": False}, "standard build"),
        ({"musl": True}, "glibc"),
        ({"machine": "riscv64"}, "linux on riscv64"),
    ],
)
def test_a_python_that_cannot_work_is_refused_with_the_cause(facts, cause):
    assert cause in install.objection(LINUX._replace(**facts))


@pytest.mark.parametrize(("system", "machine"), [("win32", "amd64"), ("darwin", "arm64"), ("linux", "aarch64")])
def test_the_supported_pythons_are_accepted(system, machine):
    for version in ((3, 11), (3, 14)):
        assert install.objection(LINUX._replace(system=system, machine=machine, version=version)) is None


def test_the_package_and_the_scripts_name_the_same_versions():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    assert project["requires-python"] == f">={install.VERSIONS[-1]},<3.{install.NEWEST[1] + 1}"
    for name in ("scripts/install", "scripts/install.cmd", "README.md", "docs/administrators.md"):
        assert f"{install.VERSIONS[-1]} to {install.VERSIONS[0]}" in (ROOT / name).read_text(), name


def test_another_python_is_found_when_the_default_is_too_new(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "executable", str(stand_in(tmp_path / "python3", version=(3, 15))))
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("PYENV_ROOT", str(tmp_path))
    monkeypatch.delenv("PYTHON", raising=False)
    stand_in(tmp_path / "python", version=(3, 9))
    with pytest.raises(SystemExit, match=r"(?s)python3 \(3.15\) is too new.*python \(3.9\) is too old"):
        install.choose()
    for place in ("versions/3.13.1/bin/python", "python3.12"):
        expected = stand_in(tmp_path / place)
        assert install.choose().path == str(expected)


def test_a_named_python_is_never_swapped_for_another(monkeypatch, tmp_path):
    monkeypatch.setenv("PYTHON", str(tmp_path / "nothing"))
    with pytest.raises(SystemExit, match="nothing, which does not start"):
        install.choose()


def test_a_venv_of_an_unusable_python_is_replaced_and_then_left_alone(copy):
    own = stand_in(copy / ".venv" / "bin" / "python", version=(3, 15))

    def run():
        environment = os.environ | {"PYTHON": sys.executable, "PIP_NO_INDEX": "1"}
        return subprocess.run([copy / "scripts" / "install"], env=environment, capture_output=True, text=True)

    first = run()
    assert (first.returncode, "Installing requirements.txt" in first.stderr) == (0, True), first.stderr
    assert install.probe(str(own)).version == sys.version_info[:2]
    assert run().stderr == ""
    (copy / "requirements.txt").write_text("./no-such-folder\n")
    assert "could not be installed" in run().stderr


@pytest.mark.parametrize("name", ["install", "start", "test"])
def test_the_windows_scripts_have_its_line_ends_and_name_files_that_exist(name):
    script = (ROOT / "scripts" / f"{name}.cmd").read_bytes().decode("ascii")
    assert script.count("\n") == script.count("\r\n")
    named = re.findall(r"(?:%~dp0|scripts\\)([\w.\\]+\.(?:py|cmd))", script)
    assert named and all((ROOT / "scripts" / path.replace("\\", "/")).exists() for path in named)
