"""Merges each language's .po files into the one .mo that Django reads, so that no install needs gettext's tools."""

from __future__ import annotations

import hashlib
import os
from collections.abc import Sequence
from pathlib import Path

from django.utils.functional import lazy

from solver.languages import Language


def compile_catalogues(cache: Path, languages: Sequence[Language]) -> Path:
    """Returns a folder for LOCALE_PATHS. It is named for the sources' content, so an edit shows at the next start."""
    sources = b"".join(file.read_bytes() for language in languages for file in language.files)
    folder = cache / hashlib.sha256(sources).hexdigest()[:16]
    for language in languages:
        target = folder / language.locale / "LC_MESSAGES" / "django.mo"
        if language.files and not target.exists():
            target.parent.mkdir(parents=True, exist_ok=True)
            # The web server and the workers start together: none may read another's half-written file.
            unfinished = target.with_suffix(f".{os.getpid()}")
            language.catalogue.save_as_mofile(str(unfinished))
            unfinished.replace(target)
    return folder


def language_choices(languages: Sequence[Language]) -> list[tuple[str, str]]:
    """For LANGUAGES. A name is read from its files only when a page shows it."""
    name_of = lazy(lambda language: language.name, str)
    return [(language.code, name_of(language)) for language in languages]
