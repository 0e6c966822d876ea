"""The keys of page.yaml: paper, scale and title block."""

from typing import Annotated, Literal

from bahnhofsplan.formats.yaml.fields import FileModel, Names, NonNegative, Positive, Text, between

Side = Annotated[Positive, between(200, 2000)]


class TitleBlockModel(FileModel):
    heading: Text = ""
    details: Names = ()
    footer: Text = ""
    logo: Text = ""


class PageModel(FileModel):
    paper: Text
    orientation: Literal["auto", "portrait", "landscape"]
    margin: Annotated[NonNegative, between(5, 30)]
    minutes_per_cm: Annotated[Positive, between(0.25, 60)]
    papers: dict[str, tuple[Side, Side]]
    title_block: TitleBlockModel
