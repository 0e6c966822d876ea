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
    """A file's text, with what is needed to save it the same way again."""

    text: str  # with the line ends as they were
    encoding: str
    mark: bytes = b""  # the byte-order mark


def decode(data: bytes, file: str) -> Decoded:
    """UTF-8, UTF-16 or UTF-32 with or without a mark, else cp1252."""
    mark, encoding = _mark_and_encoding(data)
    data = data[len(mark) :]
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        if mark or encoding != "utf-8":
            line = data[: error.start].decode(encoding, "replace").count("\n") + 1
            cause = f"the text is not valid {encoding.upper()}"
            raise refuse(Place(file, line), cause, _SAVE_AS_UTF8) from None
        text = _western_text(data, file, error.start)
        encoding = "cp1252"
    text = text.rstrip("\x1a\x00")  # old programs end a file with these
    if control := _CONTROL.search(text):
        place = Place(file, text.count("\n", 0, control.start()) + 1)
        cause = f"this is not plain text (it holds the control character {ord(control[0])})"
        raise refuse(place, cause, _SAVE_AS_UTF8)
    return Decoded(text, encoding, mark)


def read_text(data: bytes, file: str) -> str:
    """The text with plain line ends, and with 'ö' as one character however it was stored."""
    text = decode(data, file).text.replace("\ufeff", "")
    if "\r" in text:
        text = LINE_END.sub("\n", text)
    return unicodedata.normalize("NFC", text)


def _mark_and_encoding(data: bytes) -> tuple[bytes, str]:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return mark, encoding
    # In UTF-16, every other byte of a Latin text is zero.
    start = data[:400]
    even_zeros = start[0::2].count(0)
    odd_zeros = start[1::2].count(0)
    if max(even_zeros, odd_zeros) > len(start) / 4:
        return b"", "utf-16-le" if odd_zeros > even_zeros else "utf-16-be"
    return b"", "utf-8"


def _western_text(data: bytes, file: str, first_fault: int) -> str:
    """The text of what is not UTF-8, unless it looks like another code page than cp1252."""
    if _UTF8_LETTER.search(data) and b"\x00" not in data:
        place = Place(file, data.count(b"\n", 0, first_fault) + 1)
        cause = "this line is in another encoding than the UTF-8 in the rest of the file"
        raise refuse(place, cause, "type its accented letters again and " + _SAVE_AS_UTF8)
    text = data.decode("cp1252", "replace")
    if stray := re.search("\ufffd", text) or _NOT_WESTERN.search(text):
        place = Place(file, text.count("\n", 0, stray.start()) + 1)
        cause = "the file is neither UTF-8, UTF-16 nor Western European (cp1252) text"
        raise refuse(place, cause, _SAVE_AS_UTF8)
    return text
