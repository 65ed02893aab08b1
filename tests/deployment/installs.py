"""Clean installs: environments that hold the wheel and what it requires, and none of the test tools.

`python -m tests.deployment.installs FOLDER` makes them, which downloads every library and compiles the kernel twice.
The tests that need them look in the folder that QUADRO_TEST_INSTALLS names.
"""

import json
import os
import re
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import pytest

from scripts.install import objection, pythons
from tests.deployment.site import clean_environment
from tests.support.processes import ROOT

OFFLINE = ("--quiet", "--no-deps", "--no-build-isolation", "--no-index", "--disable-pip-version-check")


@dataclass(frozen=True)
class Install:
    folder: Path

    def command(self, program, *arguments):
        return [self.folder / "bin" / program, *arguments]

    def environment(self, data_dir, **settings):
        return clean_environment(data_dir, QUADRO_CACHE_DIR=str(self.folder / "cache"), **settings)


def clean_install(name):
    """That of the tests' own Python ("usual"), or of the newest supported one on this machine ("newest")."""
    if not os.environ.get("QUADRO_TEST_INSTALLS"):
        pytest.skip("QUADRO_TEST_INSTALLS does not name a folder made by `python -m tests.deployment.installs FOLDER`")
    return Install(Path(os.environ["QUADRO_TEST_INSTALLS"], name).resolve())


def build_wheel(folder):
    subprocess.run([sys.executable, "-m", "pip", "wheel", *OFFLINE, "--wheel-dir", folder, ROOT], check=True)
    return next(folder.glob("quadro-*.whl"))


def make(install, python, wheel):
    subprocess.run([python, "-m", "venv", "--clear", install.folder], check=True)
    subprocess.run(install.command("pip", "install", "--quiet", "--disable-pip-version-check", wheel), check=True)
    compilation = json.loads(re.search(r"(?m)^RUN (\[.*)", (ROOT / "Dockerfile").read_text())[1])
    environment = install.environment(install.folder / "data")
    done = subprocess.run(install.command(*compilation), cwd=install.folder, env=environment, capture_output=True)
    if done.returncode or done.stdout or done.stderr:
        sys.exit(f"The kernel did not compile in silence on {python}:\n{(done.stdout + done.stderr).decode()}")
    print(f"Installed {wheel.name} with {python}")


def main(folder):
    wheel = build_wheel(folder)
    newest = max((python for python in pythons() if not objection(python)), key=lambda python: python.version)
    make(Install(folder / "usual"), sys.executable, wheel)
    make(Install(folder / "newest"), newest.path, wheel)


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
