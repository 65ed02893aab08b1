"""Compares the texts in the code and the templates with the .po files. scripts/translations is its command."""

import argparse
import ast
import re
import sys
from collections import defaultdict
from pathlib import Path

import polib
from django.conf import settings
from django.utils.translation.template import templatize

ROOT = Path(__file__).resolve().parents[2]

_FUNCTION = r"(?:_|n?p?gettext(?:_lazy|_noop)?)"
_STRING = r"""u?(?:'(?:[^'\\\n]|\\.)*'|"(?:[^"\\\n]|\\.)*")"""
_CALL = re.compile(rf"\b{_FUNCTION}\({_STRING}(?:, ?(?:{_STRING}|count))*\)")
_PLACEHOLDER = re.compile(r"%\(\w+\)[sd]|%[sd]|\{\w*(?=(?::on|:lower)?\})")
_BARE_PERIOD = re.compile(r"[Pp]eríodo(?!s? letivo)")
_BARE_DAY = re.compile(r"\bem \{(?:day|days|when|other_when|next|times)\b")
_TWO_WORDINGS = re.compile(rf"\bText\((?:\s*{_STRING})+,\s*{_STRING}")
_LINE = re.compile(r"(?:\[(?P<context>[^]]+)\] )?(?P<english>.+?) => (?P<translation>.+)")


def texts_in(python):
    """(context, text, whether it has a plural) of each Text, and of each call of gettext or its like."""
    for node in ast.walk(ast.parse(python)):
        name = isinstance(node, ast.Call) and node.args and getattr(node.func, "id", getattr(node.func, "attr", ""))
        if not name:
            continue
        words = [argument.value if isinstance(argument, ast.Constant) else None for argument in node.args]
        if re.fullmatch(_FUNCTION, name):
            context, text = words[:2] if "pgettext" in name else (None, words[0])
            if text:
                yield context, text, name.startswith("n")
        elif name == "Text" and len(words) == 1 and words[0] and re.search("[A-Za-z]", _PLACEHOLDER.sub("", words[0])):
            context = next((named.value.value for named in node.keywords if named.arg == "context"), None)
            yield context, words[0], False


def used_texts(root):
    """Each text, with a file that uses it: one of the solver's if there is any."""
    sources = {file: file.read_text() for file in sorted((root / "timetable").rglob("*.py"))}
    for file in sorted((root / "templates").rglob("*.*")):
        sources[file] = "\n".join(_CALL.findall(templatize(file.read_text(), origin=str(file))))
    sources |= {file: file.read_text() for file in sorted((root / "solver").rglob("*.py"))}
    return {text: file.relative_to(root) for file, python in sources.items() for text in texts_in(python)}


def faults(root=ROOT, locale="pt_BR"):
    known, in_solver, found = defaultdict(dict), set(), []
    for file in sorted(root.glob(f"*/locale/{locale}/*.po")):
        for entry in polib.pofile(str(file), encoding="utf-8").translated_entries():
            forms = tuple(entry.msgstr_plural.values()) or (entry.msgstr,)
            key = entry.msgctxt, entry.msgid, bool(entry.msgid_plural)
            known[key][forms] = file.name
            if file.is_relative_to(root / "solver"):
                in_solver.add(key)
            wanted = set(_PLACEHOLDER.findall(entry.msgid + entry.msgid_plural))
            given = set(_PLACEHOLDER.findall("".join(forms)))
            if given != wanted:
                found.append(f"{file.name}: {entry.msgid!r} has other placeholders than its translation")
            if locale == "pt_BR" and _BARE_DAY.search("".join(forms)):
                found.append(f"{file.name}: {entry.msgid!r} says 'em' before a day: write {{day:on}}")
            if locale == "pt_BR" and file.name != "former_headings.po" and _BARE_PERIOD.search("".join(forms)):
                found.append(f"{file.name}: {entry.msgid!r} needs 'período letivo' or 'tempo' for 'período'")
    for (_, text, _), ways in known.items():
        if len(ways) > 1:
            listed = ", ".join(f"{forms[0]!r} in {name}" for forms, name in ways.items())
            found.append(f"{text!r} is translated in two ways: {listed}")
    for file in sorted(file for package in ("solver", "timetable") for file in (root / package).rglob("*.py")):
        if _TWO_WORDINGS.search(file.read_text()):
            found.append(f"{file.relative_to(root)}: a Text holds its translation, which belongs in a .po file")
    for key, file in used_texts(root).items():
        text = f"{file}: {key[1]!r}{f' (context {key[0]!r})' if key[0] else ''}"
        if key not in known:
            found.append(f"{text} is not translated")
        elif file.parts[0] == "solver" and key not in in_solver and (root / "solver" / "locale" / locale).is_dir():
            found.append(f"{text} is translated only outside solver/locale")
    return found


def add(file, lines):
    """Appends an entry for each line `English => translation`, `[context] ...` or `one || many => um || muitos`."""
    entries = []
    for line in filter(str.strip, lines):
        if not (match := _LINE.fullmatch(line.rstrip("\n"))):
            raise SystemExit(f"Not of the form 'English => translation': {line}")
        english, _, plural = match["english"].partition(" || ")
        forms = dict(enumerate(match["translation"].split(" || ")))
        translation = {"msgid_plural": plural, "msgstr_plural": forms} if plural else {"msgstr": match["translation"]}
        entries.append(polib.POEntry(msgctxt=match["context"], msgid=english, **translation))
    before = [file.read_text()] if file.exists() else []
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text("\n".join(before + [entry.__unicode__(wrapwidth=0) for entry in entries]))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="scripts/translations")
    parser.add_argument("--add", type=Path, metavar="FILE.po", help=add.__doc__)
    parser.add_argument("--language", default="pt_BR", help="the name of its folder")
    arguments = parser.parse_args()
    if arguments.add:
        add(arguments.add, sys.stdin)
    settings.configure()
    sys.exit("\n".join(faults(locale=arguments.language)) or 0)
