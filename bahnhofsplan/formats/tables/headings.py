"""Recognising a column by its heading, in any case and spelling."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from bahnhofsplan.core.errors import suggest

_LONGEST = 80  # characters of a heading

_UMLAUTS = str.maketrans({"ä": "a", "ö": "o", "ü": "u"})
_UNIT = re.compile(
    r"(.+?)(?:\s*[(\[]\s*(?:in )?([^()\[\]]{1,20})[)\]]"
    r"|(?:\s+in\s+|[\s_/]+)(m|km|s|sec|sek|min|minutes|minuten|seconds|sekunden|km/?h|‰))"
)


class ColumnHeading(NamedTuple):
    """What a heading means."""

    key: str
    unit: str = ""  # 'min' of 'Takt (min)'


@lru_cache(maxsize=4096)
def _bare(text: str) -> str:
    """'Zug-Nr.' is 'zugnr', and 'Länge' and 'Laenge' are both 'lange'."""
    text = re.sub(r"[\W_]", "", text.casefold()).translate(_UMLAUTS)
    return re.sub("(?<=[aou])e", "", text)


class Headings:
    """For each key, the other headings that mean it."""

    def __init__(self, others: Mapping[str, Sequence[str]]) -> None:
        self.names = {key: (key, *names) for key, names in others.items()}
        self._keys: dict[str, str] = {}  # both by the bare heading
        self._spellings: dict[str, str] = {}
        for key, names in self.names.items():
            for name in names:
                self._keys[_bare(name)] = key
                self._spellings[_bare(name)] = name

    def find(self, text: str) -> ColumnHeading | None:
        """None for an unknown heading, and for one that begins with '#'."""
        if len(text) > _LONGEST or text.startswith("#"):
            return None
        if key := self._keys.get(_bare(text)):
            return ColumnHeading(key)
        parts = _UNIT.fullmatch(" ".join(text.casefold().split()))
        if parts and (key := self._keys.get(_bare(parts[1]))):
            return ColumnHeading(key, (parts[2] or parts[3]).strip(" ."))
        return None

    def resembling(self, text: str) -> str | None:
        """The heading of which this is probably a misspelling."""
        from difflib import get_close_matches

        typed = _bare(text[:_LONGEST])
        if close := get_close_matches(typed, self._spellings, n=1, cutoff=0.8):
            return self._spellings[close[0]]
        for bare, spelling in self._spellings.items():
            if sorted(bare) == sorted(typed):  # letters were swapped
                return spelling
        return None

    def find_misspelt(self, text: str) -> ColumnHeading | None:
        """What an unknown heading was probably meant to be."""
        return self.find(self.resembling(text) or "")

    def remedy(self, text: str) -> str:
        """For an unknown heading."""
        close = self.resembling(text)
        return f"did you mean '{close}'?" if close else suggest(text[:_LONGEST], self.names)
