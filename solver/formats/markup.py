"""XML with line numbers, within limits, and without entities."""

from __future__ import annotations

import re
from collections.abc import Container, Iterable
from typing import NoReturn, cast
from xml.etree import ElementTree
from xml.etree.ElementTree import Element
from xml.parsers import expat

from solver import limits
from solver.formats.text import MISSING, TOO_DEEP, TOO_MUCH, TWICE, UNKNOWN, decode, refusal, whole
from solver.messages import InputError, Text

MOST_NODES = 1_000_000  # elements and attributes
_DECLARATION = re.compile(rb"""\s*<\?xml[^>]{0,100}encoding\s*=\s*["']([\w.-]{1,40})["']""")
_FIRST_TAG = re.compile(rb"(?:[^<]++|<!--.*?-->|<[?!][^>]*+>)*+<([A-Za-z]+)", re.DOTALL)
_NOT_XML = re.compile("[^\t\n\r\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")
_CUT_CODES = {
    expat.errors.codes[error]
    for error in (
        expat.errors.XML_ERROR_NO_ELEMENTS,
        expat.errors.XML_ERROR_UNCLOSED_TOKEN,
        expat.errors.XML_ERROR_UNCLOSED_CDATA_SECTION,
    )
}

_CUT = Text("the file ends too early; copy it again")
_SYNTAX = Text("this is not valid XML ({cause})")
_ENTITIES = Text("XML entities and document type definitions are not accepted; remove the DOCTYPE")
_ROOT = Text("expected a <{root}> file, found <{found}>")
_NOT_FLAG = Text('{field} must be true or false, not "{found}"')


class Node(Element):
    """An element that knows its line, and whether it has been read.

    Where a method takes several paths, they are spellings of one field.
    """

    __slots__ = ("line", "read")
    line: int
    read: bool

    def refuse(self, cause: Text) -> InputError:
        return refusal(cause, self.line)

    def each(self, *paths: str) -> list[Node]:
        found = [cast(Node, node) for path in paths for node in self.findall(path)]
        for node in found:
            node.read = True
        return found

    def first(self, *paths: str) -> Node | None:
        """A field that is expected once. A second one stays unread, unless it says the same."""
        found = [cast(Node, node) for path in paths for node in self.findall(path)]
        for node in found:
            node.read |= node is found[0] or (node.text == found[0].text and not len(node))
        return found[0] if found else None

    def one(self, *paths: str) -> Node:
        if (node := self.first(*paths)) is None:
            raise self.refuse(MISSING.fill(field=f"<{paths[0]}>"))
        return node

    def word(self, *paths: str) -> str:
        """The field's text exactly as written; empty where there is none."""
        return "" if (node := self.first(*paths)) is None else node.text or ""

    def number(self, *paths: str, default: int | None = None, least: int = 0, most: int = limits.MAX_NUMBER) -> int:
        if default is not None and not self.word(*paths).strip():
            return default
        return self.one(*paths).whole(least, most)

    def whole(self, least: int = 0, most: int = limits.MAX_NUMBER) -> int:
        return whole((self.text or "").strip(), self.tag, self.line, least, most)

    def flag(self, path: str, default: bool) -> bool:
        found = self.word(path).strip().lower()
        if found not in ("true", "false", "yes", "no", "1", "0", ""):
            raise self.one(path).refuse(_NOT_FLAG.fill(field=path, found=found[:40]))
        return found in ("true", "yes", "1") if found else default

    def known(self, name: str | None, names: Container[str]) -> str:
        if name is None or name not in names:
            raise self.refuse(UNKNOWN.fill(field=self.tag[:60], name=(name or "")[:200]))
        return name


def keyed(pairs: Iterable[tuple[str, Node]]) -> dict[str, Node]:
    found: dict[str, Node] = {}
    for name, node in pairs:
        if found.setdefault(name, node) is not node:
            raise node.refuse(TWICE.fill(field=node.tag, name=name[:200]))
        if len(found) > limits.MAX_ROWS:
            raise node.refuse(TOO_MUCH.fill(most=limits.MAX_ROWS))
    return found


def root_of(data: bytes) -> str | None:
    """The name of a file's root element, read from its first bytes in any encoding. `parse` finds what is wrong."""
    found = _FIRST_TAG.match(data[:100_000].replace(b"\0", b""))
    return found[1].decode() if found else None


def parse(data: bytes, root: str, *former: str) -> Node:
    declared = _DECLARATION.match(data[:1000])
    text = decode(data, declared[1].decode() if declared else None)
    if text.count("<") - text.count("</") + text.count("=") > MOST_NODES:
        raise refusal(TOO_MUCH.fill(most=MOST_NODES))
    body = text.lstrip()
    skipped = text.count("\n", 0, len(text) - len(body))
    builder, parser = ElementTree.TreeBuilder(element_factory=Node), expat.ParserCreate("utf-8")
    depth = 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        depth += 1
        node = cast(Node, builder.start(tag, attributes))
        node.line, node.read = parser.CurrentLineNumber + skipped, False
        if depth > limits.MAX_NESTING:
            raise node.refuse(TOO_DEEP.fill(most=limits.MAX_NESTING))
        if depth == 1 and tag != root and tag not in former:
            raise node.refuse(_ROOT.fill(root=root, found=tag[:60]))

    def end(tag: str) -> None:
        nonlocal depth
        depth -= 1
        builder.end(tag)

    def entities() -> NoReturn:
        raise refusal(_ENTITIES, parser.CurrentLineNumber + skipped)

    def doctype(name: str, system: str | None, public: str | None, has_subset: bool) -> None:
        if system or public or has_subset:  # old FET files carry a bare <!DOCTYPE FET>
            entities()

    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = builder.data, doctype
    try:
        parser.Parse(body, True)
    except expat.ExpatError as error:
        cause = _CUT if error.code in _CUT_CODES else _SYNTAX.fill(cause=expat.ErrorString(error.code))
        raise refusal(cause, error.lineno + skipped, error.offset + 1) from None
    return cast(Node, builder.close())


def add(parent: Element, tag: str, text: object = None, **attributes: str) -> Element:
    """A new last child. Characters that XML cannot hold become U+FFFD."""
    child = ElementTree.SubElement(
        parent, tag, {key: _NOT_XML.sub("\ufffd", value) for key, value in attributes.items()}
    )
    if text is not None:
        child.text = str(text).lower() if isinstance(text, bool) else _NOT_XML.sub("\ufffd", str(text))
    return child


def fill(parent: Element, **fields: object) -> Element:
    for tag, text in fields.items():
        add(parent, tag, text)
    return parent


def serialise(root: Element, short_empty: bool = False) -> bytes:
    ElementTree.indent(root, "\t")
    body = ElementTree.tostring(root, "unicode", short_empty_elements=short_empty).replace("\r", "&#13;")
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{body}\n'.encode()
