"""Adding an item to a list in a YAML text, keeping its comments and layout."""

from typing import Any

import yaml

from bahnhofsplan.formats.yaml.yaml_parser import LOADER, plain_spaces


def with_list_item(lines: list[str], key: str, item: str) -> list[str]:
    """Appends `item`, one line of YAML, to the list under `key`, or to the file's own list."""
    events = list(yaml.parse(plain_spaces("\n".join(lines)), LOADER))
    nodes = [e for e in events if isinstance(e, yaml.NodeEvent | yaml.CollectionEndEvent)]
    value = nodes if isinstance(nodes[0], yaml.SequenceStartEvent) else _under(key, nodes)
    lines = list(lines)
    if not value:
        indent = " " * _start(nodes[1]).column
        line = _line_after(nodes)
        lines[line:line] = [f"{indent}{key}:", f"{indent}  - {item}"]
    elif getattr(value[0], "flow_style", False):
        end = _end(value[-2])
        before, after = lines[end.line][: end.column], lines[end.line][end.column :]
        lines[end.line] = before + (", " if len(value) > 2 else "") + item + after
    elif len(value) == 1:  # a key with nothing under it
        key_line = lines[_start(value[0]).line]
        indent = key_line[: len(key_line) - len(key_line.lstrip())]
        lines.insert(_start(value[0]).line + 1, f"{indent}  - {item}")
    else:
        lines.insert(_line_after(value), " " * _start(value[0]).column + f"- {item}")
    return lines


def _start(event: Any) -> Any:
    return event.start_mark


def _end(event: Any) -> Any:
    return event.end_mark


def _under(key: str, events: list[Any]) -> list[Any]:
    """The events of the value that a top-level key has."""
    nodes: list[list[Any]] = []
    depth = 0
    for event in events[1:-1]:
        if depth == 0:
            nodes.append([])
        nodes[-1].append(event)
        depth += isinstance(event, yaml.CollectionStartEvent)
        depth -= isinstance(event, yaml.CollectionEndEvent)
    pairs = zip(nodes[::2], nodes[1::2], strict=False)
    return next((value for name, value in pairs if getattr(name[0], "value", "") == key), [])


def _line_after(events: list[Any]) -> int:
    """A block's own end is marked at whatever follows it, so the last text in it counts."""
    written = [e for e in events if _start(e).index != _end(e).index or hasattr(e, "value")]
    end = _end(written[-1])
    return int(end.line + (end.column > 0))
