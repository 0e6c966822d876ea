"""Reads the rows of an interlocking table."""

import re
from collections.abc import Collection, Sequence

from bahnhofsplan.core.clock import SECOND
from bahnhofsplan.core.errors import Place, Problems, refuse, suggest
from bahnhofsplan.core.resources import Resource
from bahnhofsplan.formats.io.located import place_of
from bahnhofsplan.formats.io.values import parse_number, quoted
from bahnhofsplan.formats.station.resource_names import junction_resource
from bahnhofsplan.formats.station.station_model import RouteModel
from bahnhofsplan.formats.yaml.yaml_document import Document
from bahnhofsplan.station.layout import SLIPS, Layout
from bahnhofsplan.station.table import GivenRelease, SwitchSetting, TableRow

_SETTING = re.compile(r"(.+?) ?([-+*]{1,2})?")
_RELEASE = re.compile(r"([\d.,]+) ?(m|s)")


def read_rows(
    models: Sequence[RouteModel],
    document: Document,
    layout: Layout | None,
    outside: Collection[str],
    boxes: Collection[str],
) -> list[TableRow]:
    """`outside` names the tracks that are not in the layout; their switches need not be either."""
    problems = Problems()
    rows: dict[str, TableRow] = {}
    for index, model in enumerate(models):
        place = document.place("routes", index)
        if model.id in rows:
            cause = f"route '{model.id}' is in {rows[model.id].place.spot} already"
            problems.add(place, cause, "give each route its own id")
        if model.box and model.box not in boxes:
            problems.add(place, f"there is no box '{model.box}'", suggest(model.box, boxes))
        ends = {end.removeprefix("track ") for end in (model.origin, model.destination)}
        checked_against = layout if ends.isdisjoint(outside) else None
        if row := problems.attempt(_row, model, checked_against, place):
            rows.setdefault(model.id, row)
    problems.raise_if_any()
    return list(rows.values())


def _row(model: RouteModel, layout: Layout | None, place: Place) -> TableRow:
    switches = _settings(model.switches, layout, place)
    flank = _settings(model.flank, layout, place)
    overlap = _settings(model.overlap, layout, place)
    for resource, position in flank or ():
        if not position:
            name = resource.name
            is_slip = layout is not None and _is_slip(resource, layout)
            remedy = f"write '{name}+*' or the like" if is_slip else f"write '{name}+' or '{name}-'"
            cause = f"flank switch '{name}' of route '{model.id}' has no position"
            raise refuse(place, cause, remedy)
    release = GivenRelease()
    switch_releases = {}
    if isinstance(model.release, dict):
        for name, value in model.release.items():
            resource = junction_resource(name, layout, place)
            if switches is not None and resource not in dict(switches):
                cause = f"route '{model.id}' releases {resource}, but does not run over it"
                raise refuse(place, cause, "add it to 'switches', or correct its name")
            switch_releases[resource] = _release(value, place_of(value, place))
    elif model.release is not None:
        release = _release(model.release, place_of(model.release, place))
    return TableRow(
        id=model.id,
        origin=model.origin,
        destination=model.destination,
        shunting=model.kind == "shunting",
        switches=switches,
        flank=flank,
        overlap=overlap,
        excludes=model.excludes,
        length=model.length,
        speed=model.speed,
        gradient=model.gradient,
        running_time=model.running_time / SECOND if model.running_time else None,
        release=release,
        switch_releases=switch_releases,
        distant=model.distant,
        box=model.box,
        place=place,
    )


def _settings(
    texts: Sequence[str] | None, layout: Layout | None, place: Place
) -> tuple[SwitchSetting, ...] | None:
    """None, for a key that is left out, is not the same as an empty list."""
    if texts is None:
        return None
    return tuple(_setting(text, layout, place) for text in texts)


def _is_slip(resource: Resource, layout: Layout) -> bool:
    return layout.points[resource].kind in SLIPS


def _setting(text: str, layout: Layout | None, place: Place) -> SwitchSetting:
    """From '2b+', or '4+-' for a slip. Too few or too many signs give no position."""
    match = _SETTING.fullmatch(text.replace("−", "-").replace("–", "-"))
    if match is None:
        raise refuse(place, "a switch has no name", "write it like '2b+'")
    resource = junction_resource(match[1], layout, place)
    position = tuple(sign.strip("*") for sign in match[2] or "")
    if layout is not None:
        signs_needed = 2 if _is_slip(resource, layout) else 1
        if len(position) != signs_needed:
            position = ()
    return SwitchSetting(resource, position)


def _release(value: object, place: Place) -> GivenRelease:
    match = _RELEASE.fullmatch(str(value).strip())
    if match is None:
        raise refuse(place, f"{quoted(value)} is no release point", "write it as '420 m' or '72 s'")
    number, unit = match.groups()
    if unit == "m":
        return GivenRelease(metres=parse_number(number, place, grouped=True))
    return GivenRelease(seconds=parse_number(number, place))
