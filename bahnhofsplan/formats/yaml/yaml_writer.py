"""Writing YAML that people can read and edit."""

import re
from collections.abc import Mapping
from datetime import date

WIDTH = 100
_PLAIN = re.compile(r"(?:[^\W_]|[+(.]|-(?=[\w.]))(?:[\w +\-./()<>=&*'%°‰;]|:(?=\w))*(?<! )")
_ESCAPES = {'"': '\\"', "\\": "\\\\", "\n": "\\n", "\t": "\\t"}


def dump_yaml(data: object) -> str:
    """Block style, with lists of scalars and short rows in brackets. None is left out."""
    return "\n".join(_block(data, 0) if _is_filled(data) else [flow_yaml(data)]) + "\n"


def flow_yaml(value: object) -> str:
    """A value on one line."""
    if isinstance(value, Mapping | list | tuple):
        opening, closing = _brackets(value)
        return opening + ", ".join(_flow_items(value)) + closing
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    text = value.isoformat() if isinstance(value, date) else "" if value is None else str(value)
    if _PLAIN.fullmatch(text) and not text.startswith("..."):
        return text
    return '"' + "".join(map(_escaped, text)) + '"'


def _escaped(character: str) -> str:
    if character in _ESCAPES:
        return _ESCAPES[character]
    return character if character.isprintable() else f"\\U{ord(character):08x}"


def _brackets(value: object) -> tuple[str, str]:
    return ("{", "}") if isinstance(value, Mapping) else ("[", "]")


def _children(value: object) -> list[tuple[str, object]]:
    """Each child with what stands before it in block style."""
    if isinstance(value, Mapping):
        return [(f"{flow_yaml(key)}:", item) for key, item in value.items() if item is not None]
    return [("-", item) for item in value] if isinstance(value, list | tuple) else []


def _flow_items(value: object) -> list[str]:
    named = isinstance(value, Mapping)
    return [(f"{lead} " if named else "") + flow_yaml(item) for lead, item in _children(value)]


def _is_filled(value: object) -> bool:
    return bool(_children(value))


def _height(value: object) -> int:
    return max((_height(item) + 1 for _, item in _children(value)), default=0)


def _block(value: object, indent: int) -> list[str]:
    lines = []
    for lead, item in _children(value):
        start = " " * indent + lead + " "
        is_mapping = isinstance(item, Mapping)
        is_row = is_mapping and indent > 0 and _height(item) <= 2
        if not _is_filled(item) or (is_row and len(start + flow_yaml(item)) <= WIDTH):
            lines.append(start + flow_yaml(item))
        elif not is_mapping and _height(item) == 1:
            lines.extend(_wrapped(start, item, indent))
        else:
            inner = _block(item, indent + 2)
            lines += (
                [start + inner[0].lstrip(), *inner[1:]] if lead == "-" else [start[:-1], *inner]
            )
    return lines


def _wrapped(start: str, items: object, indent: int) -> list[str]:
    first, *others = _flow_items(items)
    lines = [f"{start}[{first}"]
    for item in others:
        if len(lines[-1]) + len(item) + 3 > WIDTH:
            lines[-1] += ","
            lines.append(" " * (indent + 3) + item)
        else:
            lines[-1] += f", {item}"
    lines[-1] += "]"
    return lines
