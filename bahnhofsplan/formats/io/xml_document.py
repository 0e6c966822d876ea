"""An XML file whose elements know their lines. No entity is expanded and nothing is fetched."""

import re
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from bahnhofsplan.core.errors import Place, refuse
from bahnhofsplan.formats.io import size_limits as limits
from bahnhofsplan.formats.io.encoding import decode


@dataclass(frozen=True, slots=True)
class XmlDocument:
    """Tags and attribute names have no namespace; `namespace` is that of the root."""

    root: Element
    file: str
    namespace: str
    lines: dict[Element, int]

    def place(self, element: Element) -> Place:
        return Place(self.file, self.lines.get(element, 0))


def load_xml(path: Path) -> XmlDocument:
    """Reads and parses a file within the size limits."""
    return parse_xml(limits.read_bytes(path), str(path))


def parse_xml(data: bytes, file: str) -> XmlDocument:
    """As `load_xml`; `file` is the name for messages."""
    text = _xml_text(data, file)
    if text.count("<") - text.count("</") > limits.MAX_XML_ELEMENTS:
        cause = f"the file passes the limit of {limits.MAX_XML_ELEMENTS} elements"
        raise refuse(Place(file), cause, "cut it down to the station")
    blank_lines = text.count("\n", 0, len(text) - len(text.lstrip()))
    reader = _XmlReader(file, blank_lines)
    try:
        reader.parser.Parse(text.lstrip(), True)
    except expat.ExpatError as error:
        cause = f"this is not valid XML ({expat.ErrorString(error.code)})"
        place = Place(file, error.lineno + blank_lines)
        raise refuse(place, cause, "correct it, or export the file again") from None
    return XmlDocument(reader.builder.close(), file, reader.namespace, reader.lines)


def _xml_text(data: bytes, file: str) -> str:
    """An editor that saves in another encoding leaves the declaration as it was."""
    if b"\0" in data[:4]:  # UTF-16 or UTF-32
        return decode(data, file).text
    with suppress(UnicodeDecodeError):
        return data.decode("utf-8-sig")
    declared = re.match(rb"\s*<\?xml[^>]*encoding=[\"']([\w-]+)", data[:200])
    if declared and not declared[1].lower().startswith(b"utf"):
        with suppress(LookupError, ValueError):
            return data.decode(declared[1].decode())
    return decode(data, file).text


class _XmlReader:
    def __init__(self, file: str, lines_skipped: int) -> None:
        self.file = file
        self.lines_skipped = lines_skipped
        self.namespace = ""
        self.depth = 0
        self.lines: dict[Element, int] = {}
        self.builder = TreeBuilder()
        self.parser = expat.ParserCreate(namespace_separator="}")
        self.parser.buffer_text = True
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = self._end
        self.parser.CharacterDataHandler = self.builder.data
        self.parser.EntityDeclHandler = self._entity

    def _place(self) -> Place:
        return Place(self.file, self.lines_skipped + self.parser.CurrentLineNumber)

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        namespace, _, tag = name.rpartition("}")
        if not self.lines:
            self.namespace = namespace
        self.depth += 1
        if self.depth > limits.MAX_NESTING:
            cause = f"the file is nested deeper than the limit of {limits.MAX_NESTING} levels"
            raise refuse(self._place(), cause, "export the file again")
        for key in tuple(attributes):
            if "}" in key:
                attributes.setdefault(key.rpartition("}")[2], attributes.pop(key))
        element = self.builder.start(tag, attributes)
        self.lines[element] = self.lines_skipped + self.parser.CurrentLineNumber

    def _end(self, name: str) -> None:
        self.depth -= 1
        self.builder.end(name.rpartition("}")[2])

    def _entity(self, name: str, *_: object) -> None:
        cause = f"the file declares the XML entity '{name}', and none is allowed"
        raise refuse(self._place(), cause, "export it without a DOCTYPE")
