"""From a file's bytes to text, however Windows or a spreadsheet saved it."""

import codecs
import re
import unicodedata
from typing import NamedTuple

from bahnhofsplan.core.errors import Place, refuse

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_SAVE_AS_UTF8 = "save it as UTF-8 (in Excel: 'CSV UTF-8')"
LINE_END = re.compile(r"\r\r\n|\r\n?|\n")
_CONTROL = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x9f\ufffe\uffff]")
_UTF8_LETTER = re.compile(rb"[\xc3-\xc5][\x80-\xbf]")
# What other code pages look like when read as cp1252: a sign within a word (the umlauts of DOS
# and old Macs, Polish and Czech letters), or a run of accented letters and signs (other scripts).
_NOT_WESTERN = re.compile(
    r"[a-zA-Z][„”†‡ˆ‰‚ƒ™˜¯³¹¾¿¼£¥§][a-z]|[a-zA-Z][ŸŠŒŽ][a-z]|[À-ÖØ-öø-ÿ]{3}"
    r"|ƒ.ƒ|[^\x00-\x7f\u00a0–—…·•]{4}"
)


class Decoded(NamedTuple):
    text: str  # with the line ends as they were
    encoding: str
    mark: bytes = b""  # the byte-order mark


def decode(data: bytes, file: str) -> Decoded:
    """UTF-8, UTF-16 or UTF-32 with or without a mark, else cp1252."""
    mark, encoding = next(((m, e) for m, e in _MARKS if data.startswith(m)), (b"", ""))
    data = data[len(mark) :]
    encoding = encoding or _unmarked_encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        if mark or encoding != "utf-8":
            line = data[: error.start].decode(encoding, "replace").count("\n") + 1
            cause = f"the text is not valid {encoding.upper()}"
            raise refuse(Place(file, line), cause, _SAVE_AS_UTF8) from None
        text, encoding = _western_text(data, file, error.start), "cp1252"
    text = text.rstrip("\x1a\x00")  # old programs end a file with these
    if control := _CONTROL.search(text):
        place = Place(file, text.count("\n", 0, control.start()) + 1)
        cause = f"this is not plain text (it holds the control character {ord(control[0])})"
        raise refuse(place, cause, _SAVE_AS_UTF8)
    return Decoded(text, encoding, mark)


def read_text(data: bytes, file: str) -> str:
    """The text with plain line ends, and with 'ö' as one character however it was stored."""
    text = decode(data, file).text.replace("\ufeff", "")
    return unicodedata.normalize("NFC", LINE_END.sub("\n", text) if "\r" in text else text)


def _unmarked_encoding(data: bytes) -> str:
    start = data[:400]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4:
        return "utf-16-le" if odd > even else "utf-16-be"
    return "utf-8"


def _western_text(data: bytes, file: str, first_fault: int) -> str:
    if _UTF8_LETTER.search(data) and b"\x00" not in data:
        place = Place(file, data.count(b"\n", 0, first_fault) + 1)
        cause = "this line is in another encoding than the UTF-8 in the rest of the file"
        raise refuse(place, cause, "type its accented letters again and " + _SAVE_AS_UTF8)
    text = data.decode("cp1252", "replace")
    if odd := re.search("\ufffd", text) or _NOT_WESTERN.search(text):
        place = Place(file, text.count("\n", 0, odd.start()) + 1)
        cause = "the file is neither UTF-8, UTF-16 nor Western European (cp1252) text"
        raise refuse(place, cause, _SAVE_AS_UTF8)
    return text
