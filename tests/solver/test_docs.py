"""The manual's examples run, and its tables are complete."""

import json
import re
from pathlib import Path

from solver.document import from_document
from solver.rules import CATALOGUE

ROOT = Path(__file__).parents[2]


def page(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def example(name, language):
    return re.search(rf"```{language}\n(.*?)```", page(name), re.DOTALL)[1]


def test_the_table_of_rules_lists_every_kind_with_its_parameters():
    rows = re.findall(r"^\| (`.*?) \|(.*?)\|", page("rules.md").partition("## Kinds")[2], re.MULTILINE)
    listed = {kind: re.findall(r"[\w*]+", params) for kinds, params in rows for kind in re.findall(r"`(\w+)`", kinds)}
    assert listed == {
        name: [f"**{param.name}**" if param.required else param.name for param in kind.params]
        for name, kind in CATALOGUE.items()
    }


def test_the_example_document_opens():
    assert len(from_document(json.loads(example("format.md", "json"))).index.lessons) == 2


def test_the_library_example_runs(monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    exec(example("library.md", "python").replace("seconds=2", "steps=500_000, threads=1"), {})
    assert capsys.readouterr().out.startswith("feasible 502 {'offering': 'ADM2M-MF'")
