from pathlib import Path

from solver.languages import add_source

add_source(Path(__file__).parent / "locale")
