"""From YAML text to located data, with every scalar left as text."""

import re
from typing import Any, NamedTuple

import yaml

from bahnhofsplan.core.errors import InputError, Place, Problems, refuse
from bahnhofsplan.formats.io import size_limits as limits
from bahnhofsplan.formats.io.located import LocatedDict, LocatedList, LocatedText
from bahnhofsplan.formats.io.values import quoted

LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_TOO_DEEP = (
    f"the file is nested deeper than the limit of {limits.MAX_NESTING} levels",
    "check the brackets and the indentation",
)


def plain_spaces(text: str) -> str:
    """Text pasted from a web page or a word processor is indented with no-break spaces."""
    return re.sub("[\u00a0\u2007\u202f\u2028\u2029]", " ", text)


def parse_yaml(text: str, file: str, problems: Problems) -> Any:
    """An empty file gives an empty mapping. Faults that reading can go on after are added."""
    text = plain_spaces(text)
    try:
        return _TreeBuilder(text, file, problems).document()
    except yaml.YAMLError as error:
        raise _syntax_fault(error, text, file) from None


class _Anchor(NamedTuple):
    value: Any
    size: int  # how many values it holds
    height: int  # how deeply they are nested


class _TreeBuilder:
    """Works on the parser's events, so that the limits hold before anything large is built."""

    def __init__(self, text: str, file: str, problems: Problems) -> None:
        self.file = file
        self.parser = LOADER(text)
        self.problems = problems
        self.anchors: dict[str, _Anchor] = {}
        self.size = 0  # the values so far, with those that aliases stand for
        self.aliased = 0
        self.deepest = 0  # within the value that is being read
        self.place = Place(file, 1)  # of the last event
        self.last_event: Any = None

    def document(self) -> Any:
        documents = []
        while not isinstance(event := self._next(), yaml.StreamEndEvent):
            if isinstance(event, yaml.NodeEvent) and (data := self._node(event, 0)) != "":
                documents.append(data)
        if len(documents) > 1:
            place = documents[1].place
            self.problems.add(place, "a second document begins", "remove the '---' above it")
        return documents[0] if documents else LocatedDict((), Place(self.file))

    def _next(self) -> Any:
        self.last_event = self.parser.get_event()
        line = self.last_event.start_mark.line + 1
        if line != self.place.line:
            self.place = Place(self.file, line)
        return self.last_event

    def _node(self, event: Any, depth: int, key_place: Place | None = None) -> Any:
        if isinstance(event, yaml.AliasEvent):
            return self._alias(str(event.anchor), depth)
        size_before = self.size
        deepest_before = self.deepest
        self.deepest = depth
        self._count(1, depth)
        if event.tag and not event.tag.startswith("tag:yaml.org"):
            cause = f"YAML takes {quoted(event.tag)} for a tag"
            self.problems.add(self.place, cause, "put the value in quotes")
        value: Any
        if isinstance(event, yaml.ScalarEvent):
            value = LocatedText(event.value, self.place)
        elif isinstance(event, yaml.SequenceStartEvent):
            value = LocatedList((), key_place or self.place)
            while not isinstance(item := self._next(), yaml.SequenceEndEvent):
                value.append(self._node(item, depth + 1))
        else:
            value = self._mapping(key_place or self.place, depth + 1, bool(event.flow_style))
        if event.anchor:
            self.anchors[event.anchor] = _Anchor(
                value, self.size - size_before, self.deepest - depth
            )
        self.deepest = max(self.deepest, deepest_before)
        return value

    def _alias(self, name: str, depth: int) -> Any:
        if name not in self.anchors:
            cause = f"{quoted('*' + name)} refers to no finished anchor above it"
            raise refuse(self.place, cause, "define it first, or put the value in quotes")
        value, size, height = self.anchors[name]
        self.aliased += size
        if self.aliased > limits.MAX_ALIASED_VALUES:
            cause = f"the aliases pass the limit of {limits.MAX_ALIASED_VALUES} values"
            raise refuse(self.place, cause, "use fewer aliases")
        self._count(size, depth + height)
        return value

    def _count(self, size: int, depth: int) -> None:
        self.size += size
        self.deepest = max(self.deepest, depth)
        if depth > limits.MAX_NESTING:
            raise refuse(self.place, *_TOO_DEEP)
        if self.size > limits.MAX_YAML_VALUES:
            cause = f"the file passes the limit of {limits.MAX_YAML_VALUES} values"
            raise refuse(self.place, cause, "cut it down to the station")

    def _mapping(self, place: Place, depth: int, in_braces: bool) -> LocatedDict:
        mapping = LocatedDict((), place)
        lines: dict[str, int] = {}
        previous = ""  # the last key, and where in the text its value ended
        value_end = -1
        while not isinstance(event := self._next(), yaml.MappingEndEvent):
            key = self._node(event, depth)
            key_place = key.place
            value = self._node(self._next(), depth, key_place)
            follows_comma = in_braces and event.start_mark.index == value_end + 1
            value_end = self.last_event.end_mark.index
            if not isinstance(key, str):
                self.problems.add(key_place, "a key is in brackets", "put it in quotes")
            elif key == "<<":
                self._inherit(mapping, value)
            elif follows_comma and value == "" and _is_split_number(mapping.get(previous), key):
                start = mapping[previous]
                mapping[previous] = LocatedText(f"{start},{key}", start.place)
            elif key in lines:
                cause = f"{quoted(key)} is given twice, in line {lines[key]}"
                cause += f" and line {key_place.line}"
                self.problems.add(key_place, cause, "remove or rename one of them")
            else:
                mapping[key] = value
                lines[key] = key_place.line
                previous = key
        return mapping

    def _inherit(self, mapping: LocatedDict, sources: Any) -> None:
        """Takes over the keys of the mappings that '<<' names."""
        if not isinstance(sources, list):
            sources = [sources]
        for source in sources:
            if not isinstance(source, dict):
                self.problems.add(self.place, "'<<' has no keys to take over", "name an anchor")
                continue
            for key, value in source.items():
                mapping.setdefault(key, value)


def _is_split_number(start: object, rest: str) -> bool:
    """Within braces a comma ends the value, so `{time: 16:03,5}` arrives in two parts."""
    return isinstance(start, str) and start[-1:].isdigit() and rest[:1].isdigit()


def _syntax_fault(error: yaml.YAMLError, text: str, file: str) -> InputError:
    problem = getattr(error, "problem", None) or getattr(error, "reason", "unreadable")
    context = getattr(error, "context", None) or ""
    mark = getattr(error, "problem_mark", None)
    if "flow" in context or "quoted" in context or "simple key" in context:
        mark = getattr(error, "context_mark", mark)
    lines = text.split("\n")
    number = min(mark.line + 1, len(lines)) if mark else 0
    line = lines[number - 1] if number else ""
    if "nesting" in problem:  # libyaml reads ahead, and has a limit of its own
        cause, remedy = _TOO_DEEP
    elif re.match(r" *\t", line) or "tab character" in problem:
        cause, remedy = "the line is indented with a tab", "indent with spaces"
    elif "flow" in context:
        cause = "a bracket is not closed, or a comma is missing within it"
        remedy = "check the brackets and commas from here on"
    elif "escape" in problem or "hexdecimal" in problem:
        cause, remedy = "a backslash stands within double quotes", "use single quotes"
    elif "quoted" in context:
        cause, remedy = "a quotation mark is not closed", "close it"
    elif "simple key" in context:
        cause, remedy = "a key lacks its colon", "write 'key: value', with a space after the colon"
    elif "mapping values" in problem:
        cause = "a colon stands where no key can"
        remedy = "check the indentation and the line above, or put a value with ': ' in quotes"
    else:
        cause = f"this is not valid YAML ({problem})"
        remedy = "check the indentation, and put values that begin with a sign in quotes"
    shown = f": {quoted(line)}" if line.strip() else ""
    return refuse(Place(file, number), cause + shown, remedy)
