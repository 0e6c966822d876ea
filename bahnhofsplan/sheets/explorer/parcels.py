"""Bulky parts of the page, packed so that the browser opens only those it needs."""

import json
import zlib
from base64 import b64encode

_LEVEL = 3  # a day's pages pack three times as fast as at the default, and a fifth larger


class Parcels:
    """Compressed data, each piece known by its number."""

    def __init__(self) -> None:
        self.packed: list[str] = []

    def add(self, data: bytes) -> int:
        """Returns the number by which the page asks for it."""
        self.packed.append(b64encode(zlib.compress(data, _LEVEL)).decode())
        return len(self.packed) - 1

    def add_json(self, value: object) -> int:
        return self.add(json.dumps(value, separators=(",", ":")).encode())
