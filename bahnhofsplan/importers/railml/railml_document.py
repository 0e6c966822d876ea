"""Typed values and references of a railML file, with every fault collected at its line."""

import math
import re
from collections.abc import Iterable, Iterator
from datetime import date
from xml.etree.ElementTree import Element

from bahnhofsplan.core.clock import DAY, HOUR, MINUTE, SECOND, from_seconds
from bahnhofsplan.core.errors import Place, Problems, refuse
from bahnhofsplan.core.text import quantity
from bahnhofsplan.formats.io.values import quoted
from bahnhofsplan.formats.io.xml_document import XmlDocument
from bahnhofsplan.importers.network.pieces import LONGEST_PIECE
from bahnhofsplan.importers.report import ImportReport
from bahnhofsplan.importers.trains.journeys import EARLIEST, LATEST

REMEDY = "correct it, or export the file again"
_TIME = re.compile(r"(\d\d?):([0-5]\d)(?::([0-5]\d(?:\.\d{1,9})?))?(?:Z|[+-]\d\d:\d\d)?")
_DURATION = re.compile(
    r"(-?)P(?:0+Y)?(?:0+M)?(?:(\d{1,2})D)?"
    r"(?:T(?:(\d{1,3})H)?(?:(\d{1,5})M)?(?:(\d{1,6}(?:\.\d{1,9})?)S)?)?"
)
_MOST_DAYS = 60
UNUSED_STATES = ("planned", "conceptual", "disabled", "closed")


class RailmlDocument:
    """One file. A value that is wrong reads as None, and is noted in `problems`."""

    def __init__(self, xml: XmlDocument) -> None:
        self.xml = xml
        self.root = xml.root
        self.problems = Problems()
        self.ids: dict[str, Element] = {}
        for element in xml.root.iter():
            if key := element.get("id"):
                self.ids.setdefault(key, element)
        self.version = self._version()
        self.major = int(self.version[0])

    def _version(self) -> str:
        version = self.root.get("version", "").strip()
        if not re.fullmatch(r"\d{1,3}\.\d.*", version):
            is_third = "/3." in self.xml.namespace or self.root.find(".//netElement") is not None
            return "3" if is_third else "2"
        if version.partition(".")[0] not in ("2", "3"):
            cause = f"this is railML {version}, and only 2.x and 3.x are read"
            raise refuse(self.place(self.root), cause, "export it as railML 2.5 or 3.2")
        return version

    def place(self, element: Element) -> Place:
        return self.xml.place(element)

    def fault(self, element: Element, cause: str) -> None:
        self.problems.add(self.place(element), cause, REMEDY)

    def bad_value(self, element: Element, key: str, wanted: str) -> None:
        given = f"{key}={quoted(element.get(key))}" if key in element.attrib else f"no {key}"
        self.fault(element, f"<{element.tag}> has {given}, where {wanted} is needed")

    def identified(self, path: str) -> Iterator[tuple[str, Element]]:
        """The elements at a path, each with its id, which must be there and be its own."""
        seen: dict[str, Element] = {}
        for element in self.root.iterfind(path):
            key = element.get("id", "")
            if not key:
                self.bad_value(element, "id", "an id")
            elif seen.setdefault(key, element) is not element:
                line = self.place(seen[key]).line
                self.fault(element, f"the id {quoted(key)} is used in line {line} too")
            else:
                yield key, element

    def target(self, element: Element | None, key: str = "ref") -> Element | None:
        """What a reference points to; one that points nowhere is a fault."""
        if element is None or key not in element.attrib:
            return None
        target = self.ids.get(element.attrib[key])
        if target is None:
            self.bad_value(element, key, "the id of an element of the file")
        return target

    def targets(self, references: Iterable[Element]) -> list[Element]:
        """The same for several."""
        targets = map(self.target, references)
        return [target for target in targets if target is not None]

    def number(self, element: Element, key: str, *, needed: bool = False) -> float | None:
        if key not in element.attrib and not needed:
            return None
        try:
            value = float(element.get(key, ""))
        except ValueError:
            value = math.nan
        if not abs(value) <= 10 * LONGEST_PIECE:
            self.bad_value(element, key, "a number")
            return None
        return value

    def day(self, element: Element, key: str, *, needed: bool = False) -> date | None:
        if key not in element.attrib and not needed:
            return None
        try:
            day = date.fromisoformat(element.get(key, "").strip()[:10])
        except ValueError:
            self.bad_value(element, key, "a date such as 2026-12-13")
            return None
        return min(max(day, EARLIEST), LATEST)

    def days_later(self, element: Element, key: str) -> int:
        days = self.number(element, key) or 0
        if abs(days) > _MOST_DAYS:
            self.bad_value(element, key, f"a number of days up to {_MOST_DAYS}")
            return 0
        return int(days) * DAY

    def time(self, element: Element | None, key: str, day_key: str) -> int | None:
        if element is None or key not in element.attrib:
            return None
        if not (match := _TIME.fullmatch(element.attrib[key].strip())):
            self.bad_value(element, key, "a time such as 16:03:00")
            return None
        hours, minutes, seconds = match.groups("0")
        clock = int(hours) * HOUR + int(minutes) * MINUTE + round(float(seconds)) * SECOND
        return clock + self.days_later(element, day_key)

    def duration(self, element: Element | None, key: str) -> int | None:
        if element is None or key not in element.attrib:
            return None
        if not (match := _DURATION.fullmatch(element.attrib[key].strip())):
            self.bad_value(element, key, "a duration such as PT1M30S")
            return None
        days, hours, minutes, seconds = (float(part or 0) for part in match.groups()[1:])
        total = from_seconds(((days * 24 + hours) * 60 + minutes) * 60 + seconds)
        return -total if match[1] else total

    def bits(self, element: Element, key: str, length: int | None = None) -> str:
        text = element.get(key, "").strip()
        if not re.fullmatch(f"[01]{{{length or '0,3660'}}}", text):
            self.bad_value(element, key, f"a row of {length or 'up to 3660'} ones and zeros")
            return "0" * (length or 0)
        return text


def name_of(element: Element | None) -> str:
    """The name as railML 2 or 3 gives it, else a code."""
    if element is None:
        return ""
    names = [element.get("name", "")]
    for child in element:
        if child.tag in ("name", "objectName", "assetName"):
            names.append(child.get("name", ""))
    names.append(element.get("code", ""))
    for designator in element.iterfind("designator"):
        names.append(designator.get("entry", ""))
    return next((" ".join(name.split()) for name in names if name.strip()), "")


def label_of(element: Element | None) -> str:
    """The name, else the id."""
    return "" if element is None else name_of(element) or element.get("id", "")


def attribute_values(element: Element, key: str) -> list[str]:
    """Of an element and all within it."""
    return [inner.attrib[key] for inner in element.iter() if key in inner.attrib]


def is_set(element: Element, key: str) -> bool:
    return element.get(key, "").strip() in ("true", "1")


def report_boards(number: int, report: ImportReport) -> None:
    if number:
        boards = quantity(number, "board or signal", "boards or signals")
        report.left_out.append(f"{boards} not marked as main, distant or shunting signals.")
