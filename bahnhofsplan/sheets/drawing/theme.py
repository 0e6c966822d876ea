"""How sheets look and speak: paper, styles, wording and title block, as the templates say."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal

from bahnhofsplan.core.errors import Notice
from bahnhofsplan.sheets.drawing.shapes import Style

Orientation = Literal["portrait", "landscape"]
PLACEHOLDER = re.compile(r"\{(\w+)\}")


def fill_in(template: str, values: Mapping[str, object]) -> str:
    """Unlike str.format, it reaches nothing but the values, whatever a user's template says."""
    return PLACEHOLDER.sub(lambda match: str(values.get(match[1], match[0])), template)


@dataclass(frozen=True, slots=True)
class TitleBlock:
    """The texts at the head and the foot of each page, with placeholders."""

    heading: str
    details: tuple[str, ...]
    footer: str = ""
    logo: bytes = b""
    logo_aspect: float = 1.0  # width over height


@dataclass(frozen=True, slots=True, eq=False)
class Theme:
    """All that a sheet takes from the templates and the options. Lengths are millimetres."""

    language: str
    paper: tuple[float, float]  # the short and the long side
    margin: float
    minutes_per_cm: float  # the time scale of Behr's sheets
    title_block: TitleBlock
    styles: Mapping[str, Style]
    wording: Mapping[str, str]
    orientation: Orientation = "landscape"
    orientation_fixed: bool = False  # the user chose it, so no sheet may

    @property
    def width(self) -> float:
        short, long = self.paper
        return long if self.orientation == "landscape" else short

    @property
    def height(self) -> float:
        short, long = self.paper
        return short if self.orientation == "landscape" else long

    @property
    def mm_per_minute(self) -> float:
        return 10 / self.minutes_per_cm

    def turned(self, orientation: Orientation) -> "Theme":
        """In the orientation that suits a sheet, unless the user chose one."""
        return self if self.orientation_fixed else replace(self, orientation=orientation)

    def style(self, name: str) -> Style:
        """'area.key' is `key` in templates/styles/<area>.yaml."""
        return self.styles[name]

    def word(self, name: str, /, **values: object) -> str:
        """'area.key' is `key` in templates/wording/<language>/<area>.yaml."""
        return fill_in(self.wording[name], values) if values else self.wording[name]

    def term(self, area: str, name: str) -> str:
        """The wording's word for a name that the product ships; a user's own stays as it is."""
        return self.wording.get(f"{area}.{name}", name)

    def pick(self, english: str, german: str) -> str:
        """Of a text that comes in both languages, the sheet's."""
        return german if self.language == "de" and german else english

    def notice(self, notice: Notice) -> str:
        return notice.text(self.language)

    def number(self, value: float, digits: int = 0) -> str:
        """With the language's decimal sign."""
        return self.with_decimal_sign(f"{value:z.{digits}f}")

    def with_decimal_sign(self, number: str) -> str:
        return number.replace(".", self.word("frame.decimal_sign"))
