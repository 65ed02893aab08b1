"""The manual's files. A page is known by its English file's name, in every language."""

from __future__ import annotations

from functools import cache
from pathlib import Path

from django.conf import settings

DOCS: Path = settings.ASSETS_DIR / "docs"

# For each language, the file that translates each page. It has the same headings, in the same order.
TRANSLATIONS = {
    "pt-br": {
        "tutorial": "passo-a-passo",
        "coordinators": "coordenadores",
        "spreadsheets": "planilhas",
        "results": "resultado",
        "explanations": "explicacoes",
        "editing": "edicao",
        "reports": "relatorios",
        "days": "dia-a-dia",
        "teachers": "docentes",
    }
}
FOR_SCHOOLS = tuple(TRANSLATIONS["pt-br"])
FOR_ADMINISTRATORS = ("administrators", "security", "api", "rules", "formats")


def page_of(stem: str) -> str:
    """The page that a Markdown file holds: "editing" for both editing.md and edicao.md."""
    return next((page for files in TRANSLATIONS.values() for page, name in files.items() if name == stem), stem)


def file_of(page: str, language: str) -> tuple[Path, str]:
    """The page's file and the language that it is in, which is English where there is no translation."""
    stem = TRANSLATIONS.get(language, {}).get(page)
    return (DOCS / f"{stem}.md", language) if stem else (DOCS / f"{page}.md", "en")


@cache
def pages() -> frozenset[str]:
    return frozenset(page_of(file.stem) for file in DOCS.glob("*.md"))


@cache
def attachments() -> dict[str, Path]:
    """The pictures and example spreadsheets, by their paths within docs/. No other file is served."""
    return {file.relative_to(DOCS).as_posix(): file for file in DOCS.rglob("*") if file.suffix in (".png", ".csv")}
