"""Adding an item to a list in a YAML text, keeping its comments and layout."""

from typing import Any

import yaml

from bahnhofsplan.formats.yaml.yaml_parser import LOADER, plain_spaces


def with_list_item(lines: list[str], key: str, item: str) -> list[str]:
    """Appends `item`, one line of YAML, to the list under `key`, or to the file's own list."""
    events = _node_events(lines)
    is_list = isinstance(events[0], yaml.SequenceStartEvent)
    list_events = events if is_list else _events_under(key, events)
    lines = list(lines)
    if not list_events:  # the key is new
        indent = " " * events[1].start_mark.column
        line = _line_after(events)
        lines[line:line] = [f"{indent}{key}:", f"{indent}  - {item}"]
    elif getattr(list_events[0], "flow_style", False):  # a list in brackets
        end = list_events[-2].end_mark
        comma = ", " if len(list_events) > 2 else ""
        text = lines[end.line]
        lines[end.line] = text[: end.column] + comma + item + text[end.column :]
    elif len(list_events) == 1:  # a key with nothing under it
        line = list_events[0].start_mark.line
        indent = lines[line].removesuffix(lines[line].lstrip())
        lines.insert(line + 1, f"{indent}  - {item}")
    else:
        indent = " " * list_events[0].start_mark.column
        lines.insert(_line_after(list_events), f"{indent}- {item}")
    return lines


def _node_events(lines: list[str]) -> list[Any]:
    """The parser's events for values, and for where lists and mappings begin and end."""
    events = yaml.parse(plain_spaces("\n".join(lines)), LOADER)
    wanted = (yaml.NodeEvent, yaml.CollectionEndEvent)
    return [event for event in events if isinstance(event, wanted)]


def _events_under(key: str, events: list[Any]) -> list[Any]:
    """The events of the value that a top-level key has."""
    nodes: list[list[Any]] = []  # keys and values by turns
    depth = 0
    for event in events[1:-1]:
        if depth == 0:
            nodes.append([])
        nodes[-1].append(event)
        if isinstance(event, yaml.CollectionStartEvent):
            depth += 1
        elif isinstance(event, yaml.CollectionEndEvent):
            depth -= 1
    for key_events, value_events in zip(nodes[::2], nodes[1::2], strict=False):
        if getattr(key_events[0], "value", "") == key:
            return value_events
    return []


def _line_after(events: list[Any]) -> int:
    """A block's own end is marked at whatever follows it, so the last text in it counts."""
    written = [event for event in events if _is_text(event)]
    end = written[-1].end_mark
    return int(end.line + 1 if end.column > 0 else end.line)


def _is_text(event: Any) -> bool:
    return event.start_mark.index != event.end_mark.index or hasattr(event, "value")
