"""Names that a person can read and that need no quotes inside a YAML list."""

import json
import re
import unicodedata
from collections import Counter
from collections.abc import Hashable, Mapping
from typing import TypeVar

_UNSAFE = re.compile(r"""[,\[\]{}:#&*!|<>'"%@`?\\;=]|\s""")
_KEYWORD = re.compile(r" (?=(?:in|out|from|to)$|sector\b)")
_PLAIN = re.compile(r"\w[\w ./()+-]*(?<! )")
LONGEST_NAME = 40

_Key = TypeVar("_Key", bound=Hashable)


def clean(name: str) -> str:
    """A source's name without what the station file would misread."""
    printable = _printable(unicodedata.normalize("NFC", name))
    words = " ".join(_UNSAFE.sub(" ", printable).split())[:LONGEST_NAME]
    # A last word such as 'in' would be read as part of the layout's grammar.
    return _KEYWORD.sub("_", words.strip(" +-"))


def unique_names(wishes: Mapping[_Key, str], prefix: str) -> dict[_Key, str]:
    """A name for each id: its wish, numbered if taken ('N2.2'), or else 'prefix1', 'prefix2'."""
    cleaned = {key: clean(wish) for key, wish in wishes.items()}
    reserved = {name.casefold() for name in cleaned.values()}
    used: set[str] = set()
    counts: Counter[str] = Counter()
    names = {}
    for key, wish in cleaned.items():
        name = wish
        while not name or name.casefold() in (used if name == wish else reserved):
            counts[wish] += 1
            name = f"{wish}.{counts[wish] + 1}" if wish else f"{prefix}{counts[wish]}"
        used.add(name.casefold())
        reserved.add(name.casefold())
        names[key] = name
    return names


def scalar(text: str) -> str:
    """Any text as a YAML scalar, quoted only where it must be."""
    if _PLAIN.fullmatch(text):
        return text
    return json.dumps(_printable(text), ensure_ascii=False)


def _printable(text: str) -> str:
    return "".join(letter if letter.isprintable() else " " for letter in text)
