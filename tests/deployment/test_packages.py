"""Installs Quadro as users do, and starts it outside the checkout."""

import re
import subprocess
import sysconfig
import venv
from pathlib import Path

import pytest
from django.urls import reverse

from tests.deployment.installs import OFFLINE, Install, build_wheel, clean_install
from tests.deployment.site import besides_the_greeting, started
from tests.support.processes import ROOT, wait_for

_LOAD_THE_SOLVER = "from solver.methods import METHODS, search_of; [search_of(name) for name in METHODS]"


def install_with_borrowed_libraries(folder, source):
    """Needs no network. Returns the folder that the packages went into."""
    venv.create(folder, symlinks=True)
    packages = Path(sysconfig.get_path("purelib", "venv", {"base": folder}))
    (packages / "libraries.pth").write_text(sysconfig.get_path("purelib"))
    subprocess.run([folder / "bin" / "python", "-m", "pip", "install", *OFFLINE, source], cwd=folder, check=True)
    return packages


def repository(folder):
    if not (ROOT / ".git").exists():
        pytest.skip("this is not a git checkout")
    return f"git+{ROOT.as_uri()}"


@pytest.mark.parametrize("source", [build_wheel, repository])
def test_quadro_starts_outside_the_checkout_with_styles_and_translations(tmp_path, source):
    install = Install(tmp_path / "venv")
    packages = install_with_borrowed_libraries(install.folder, source(tmp_path))
    examples = {file.name for file in packages.glob("timetable/examples/*.json")}
    assert examples == {file.name for file in ROOT.glob("timetable/examples/*.json")}
    # Compiling it again would take a minute.
    subprocess.run(install.command("python", "-c", _LOAD_THE_SOLVER), cwd=tmp_path, check=True)
    environment, language = install.environment(tmp_path / "data"), {"Accept-Language": "pt-BR"}
    with started(install.command("quadro"), environment, tmp_path / "log", **language) as visitor:
        page = visitor.ask("GET", reverse("term_import")).text
        assert "Ver a prévia" in page
        assets = re.findall(r'"(/static/.+?)"', page)
        assert "/static/css/base.css" in assets
        assert [path for path in assets if visitor.ask("GET", path).status != 200] == []
        manual = visitor.ask("GET", reverse("help")).text
        assert "Da planilha ao mural" in manual
        pictures = {file.relative_to(ROOT) for file in ROOT.glob("docs/**/*.png")}
        assert pictures == {file.relative_to(packages / "timetable") for file in packages.glob("timetable/**/*.png")}
        wait_for(lambda: visitor.health()["ok"])


@pytest.mark.parametrize("python", ["usual", "newest"])
def test_a_clean_install_makes_a_timetable_with_nothing_in_its_log(tmp_path, python):
    install, log = clean_install(python), tmp_path / "log"
    with started(install.command("quadro"), install.environment(tmp_path / "data"), log) as visitor:
        assert visitor.make_timetable("campus") == ("done", 0, 834)
    assert besides_the_greeting(log) == []
