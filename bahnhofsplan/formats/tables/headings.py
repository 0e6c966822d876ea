"""Recognising a column by its heading, in any case and spelling."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from bahnhofsplan.core.errors import suggest

_UMLAUTS = str.maketrans({"ä": "a", "ö": "o", "ü": "u"})
_UNIT = re.compile(
    r"(.+?)(?:\s*[(\[]\s*(?:in )?([^()\[\]]{1,20})[)\]]"
    r"|(?:\s+in\s+|[\s_/]+)(m|km|s|sec|sek|min|minutes|minuten|seconds|sekunden|km/?h|‰))"
)


class ColumnHeading(NamedTuple):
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
        self._keys = {_bare(name): key for key, names in self.names.items() for name in names}

    def find(self, text: str) -> ColumnHeading | None:
        if len(text) > 80 or text.startswith("#"):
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

        names = {_bare(name): name for names in self.names.values() for name in names}
        close = get_close_matches(_bare(text[:80]), names, n=1, cutoff=0.8)
        swapped = (bare for bare in names if sorted(bare) == sorted(_bare(text[:80])))
        return next((names[bare] for bare in (*close, *swapped)), None)

    def remedy(self, text: str) -> str:
        close = self.resembling(text)
        return f"did you mean '{close}'?" if close else suggest(text[:80], self.names)
