"""Reading the theme from the templates: page.yaml, styles/ and wording/."""

import re
from collections.abc import Iterator
from io import BytesIO
from typing import Annotated, Literal, cast

from pydantic import AfterValidator

from bahnhofsplan.core.bundled import TEMPLATES
from bahnhofsplan.core.errors import Place, Problems, refuse, suggest
from bahnhofsplan.formats.io.size_limits import read_bytes
from bahnhofsplan.formats.page_model import PageModel, TitleBlockModel
from bahnhofsplan.formats.yaml.fields import (
    FileModel,
    Flag,
    Positive,
    Text,
    between,
)
from bahnhofsplan.formats.yaml.templates import Templates
from bahnhofsplan.formats.yaml.yaml_document import Document, load_yaml
from bahnhofsplan.sheets.drawing.shapes import BLACK, WHITE, Hatch, Style
from bahnhofsplan.sheets.drawing.theme import PLACEHOLDER, Orientation, Theme, TitleBlock

_MAX_LOGO_BYTES = 2_000_000
_TITLE_FIELDS = ("station", "variant", "validity", "period", "sheet")


def _colour(text: str) -> str:
    named = {"black": BLACK, "white": WHITE, "none": "", "": ""}
    if text.lower() in named:
        return named[text.lower()]
    if not re.fullmatch(r"#[0-9a-fA-F]{6}", text):
        raise ValueError(f"'{text}' is no colour; write black, white, none or \"#rrggbb\"")
    return text.lower()


Colour = Annotated[Text, AfterValidator(_colour)]
Pen = Annotated[Positive, between(0.01, 10)]


class StyleModel(FileModel):
    """One entry of a file in templates/styles/."""

    fill: Colour = ""
    stroke: Colour = ""
    width: Pen = 0.2
    dash: tuple[Pen, ...] = ()
    hatch: Hatch | Literal["none"] = ""
    hatch_colour: Colour = BLACK
    hatch_spacing: Annotated[Positive, between(0.3, 20)] = 1.2
    hatch_width: Pen = 0.12
    rounded: Flag = False


def load_theme(
    templates: Templates | None = None,
    language: str = "de",
    *,
    paper: str | None = None,
    orientation: str | None = None,
    minutes_per_cm: float | None = None,
) -> Theme:
    """What is given here overrides page.yaml."""
    templates = templates or Templates()
    problems = Problems()
    document = templates.document("page.yaml")
    page = document.validate(PageModel, problems)
    wording = dict(_wording(templates, _language(language), problems))
    styles = dict(_styles(templates, problems))
    problems.raise_if_any()
    assert page is not None
    orientation = _orientation(orientation or page.orientation)
    paper_place = Place("--paper") if paper else document.place("paper")
    return Theme(
        language=_language(language),
        paper=_paper(paper or page.paper, page, paper_place),
        margin=page.margin,
        minutes_per_cm=page.minutes_per_cm if minutes_per_cm is None else _scale(minutes_per_cm),
        title_block=_title_block(page.title_block, templates, document),
        styles=styles,
        wording=wording,
        orientation=cast(Orientation, "landscape" if orientation == "auto" else orientation),
        orientation_fixed=orientation != "auto",
    )


def _choice(typed: str, known: list[str], what: str, place: Place) -> str:
    for name in known:
        if name.casefold() == typed.strip().casefold():
            return name
    raise refuse(place, f"there is no {what} '{typed}'", f"use one of {', '.join(known)}")


def _language(typed: str) -> str:
    return _choice(typed, ["de", "en"], "language", Place("--lang"))


def _orientation(typed: str) -> str:
    return _choice(typed, ["auto", "portrait", "landscape"], "orientation", Place("--orientation"))


def _paper(typed: str, page: PageModel, place: Place) -> tuple[float, float]:
    sides = page.papers[_choice(typed, list(page.papers), "paper size", place)]
    return min(sides), max(sides)


def _scale(minutes_per_cm: float) -> float:
    if not 0.25 <= minutes_per_cm <= 60:
        cause = f"{minutes_per_cm:g} minutes to the centimetre is out of range"
        raise refuse(Place("--scale"), cause, "give 0.25 to 60")
    return minutes_per_cm


def _entries(
    templates: Templates, folder: str, problems: Problems
) -> Iterator[tuple[str, str, Document, Document]]:
    """Area, key, the shipped document and the overridden one, for each key in a folder."""
    for path in sorted((TEMPLATES / folder).glob("*.yaml")):
        name = f"{folder}/{path.name}"
        shipped = load_yaml(path)
        merged = templates.document(name) if len(templates.paths(name)) > 1 else shipped
        if not isinstance(merged.data, dict):
            problems.add(merged.place(), "the file holds no keys", "write 'key: value' lines")
            continue
        for key in merged.data:
            if key in shipped.data:
                yield path.stem, key, shipped, merged
            else:
                problems.add(merged.place(key), f"unknown key '{key}'", suggest(key, shipped.data))


def _wording(templates: Templates, language: str, problems: Problems) -> Iterator[tuple[str, str]]:
    for area, key, shipped, merged in _entries(templates, f"wording/{language}", problems):
        text = merged.get(key)
        if not isinstance(text, str):
            problems.add(merged.place(key), f"'{key}' is not a text", "put it in quotes")
            continue
        if merged is not shipped:
            known = PLACEHOLDER.findall(shipped.get(key))
            _check_placeholders(text, known, merged.place(key), problems)
        yield f"{area}.{key}", str(text)


def _check_placeholders(text: str, known: list[str], place: Place, problems: Problems) -> None:
    for name in PLACEHOLDER.findall(text):
        if name not in known:
            remedy = suggest(name, known, "leave it out")
            problems.add(place, f"nothing fills in '{{{name}}}' here", remedy)


def _styles(templates: Templates, problems: Problems) -> Iterator[tuple[str, Style]]:
    for area, key, _, merged in _entries(templates, "styles", problems):
        if model := merged.validate(StyleModel, problems, key):
            style = Style(**dict(model))
            hatched = model.hatch != "none" and model.hatch_colour
            yield f"{area}.{key}", style if hatched else style._replace(hatch="")


def _title_block(model: TitleBlockModel, templates: Templates, document: Document) -> TitleBlock:
    problems = Problems()
    texts = {"heading": model.heading, "details": " ".join(model.details), "footer": model.footer}
    for key, text in texts.items():
        _check_placeholders(text, list(_TITLE_FIELDS), document.place("title_block", key), problems)
    problems.raise_if_any()
    if not model.logo:
        return TitleBlock(model.heading, model.details, model.footer)
    logo, aspect = _logo(model.logo, templates, document.place("title_block", "logo"))
    return TitleBlock(model.heading, model.details, model.footer, logo, aspect)


def _logo(name: str, templates: Templates, place: Place) -> tuple[bytes, float]:
    from PIL import Image

    if not templates.paths(name):
        raise refuse(place, f"there is no logo '{name}'", "put it beside page.yaml")
    data = read_bytes(templates.path(name), _MAX_LOGO_BYTES)
    try:
        with Image.open(BytesIO(data), formats=("PNG", "JPEG")) as image:
            image.load()
            return data, image.width / image.height
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        cause = f"the logo '{name}' is no readable PNG or JPEG"
        raise refuse(place, cause, "save it as a PNG of at most 2000 pixels a side") from None
