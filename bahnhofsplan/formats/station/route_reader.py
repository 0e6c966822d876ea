"""Reads the rows of an interlocking table."""

import re
from collections.abc import Collection, Sequence

from bahnhofsplan.core.clock import SECOND
from bahnhofsplan.core.errors import InputError, Place, Problems, refuse, suggest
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
            cause = f"route '{model.id}' is in line {rows[model.id].place.line} already"
            problems.add(place, cause, "give each route its own id")
        if model.box and model.box not in boxes:
            problems.add(place, f"there is no box '{model.box}'", suggest(model.box, boxes))
        ends = {end.removeprefix("track ") for end in (model.origin, model.destination)}
        try:
            rows.setdefault(
                model.id, _row(model, layout if ends.isdisjoint(outside) else None, place)
            )
        except InputError as error:
            problems.extend(error.problems)
    problems.raise_if_any()
    return list(rows.values())


def _row(model: RouteModel, layout: Layout | None, place: Place) -> TableRow:
    switches, flank, overlap = (
        None if names is None else tuple(_setting(name, layout, place) for name in names)
        for names in (model.switches, model.flank, model.overlap)
    )
    for resource, position in flank or ():
        if not position:
            name = resource.name
            is_slip = layout is not None and layout.points[resource].kind in SLIPS
            remedy = f"write '{name}+*' or the like" if is_slip else f"write '{name}+' or '{name}-'"
            raise refuse(
                place, f"flank switch '{name}' of route '{model.id}' has no position", remedy
            )
    whole, by_switch = GivenRelease(), {}
    if isinstance(model.release, dict):
        for name, value in model.release.items():
            resource = junction_resource(name, layout, place)
            if switches is not None and resource not in dict(switches):
                cause = f"route '{model.id}' releases {resource}, but does not run over it"
                raise refuse(place, cause, "add it to 'switches', or correct its name")
            by_switch[resource] = _release(value, place_of(value, place))
    elif model.release is not None:
        whole = _release(model.release, place_of(model.release, place))
    return TableRow(
        model.id,
        model.origin,
        model.destination,
        model.kind == "shunting",
        switches,
        flank,
        overlap,
        model.excludes,
        model.length,
        model.speed,
        model.gradient,
        model.running_time / SECOND if model.running_time else None,
        whole,
        by_switch,
        model.distant,
        model.box,
        place,
    )


def _setting(text: str, layout: Layout | None, place: Place) -> SwitchSetting:
    match = _SETTING.fullmatch(text.replace("−", "-").replace("–", "-"))
    if match is None:
        raise refuse(place, "a switch has no name", "write it like '2b+'")
    resource = junction_resource(match[1], layout, place)
    position = tuple(sign.strip("*") for sign in match[2] or "")
    if layout is not None and len(position) != (2 if layout.points[resource].kind in SLIPS else 1):
        position = ()
    return SwitchSetting(resource, position)


def _release(value: object, place: Place) -> GivenRelease:
    match = _RELEASE.fullmatch(str(value).strip())
    if match is None:
        raise refuse(place, f"{quoted(value)} is no release point", "write it as '420 m' or '72 s'")
    number = parse_number(match[1], place, grouped=match[2] == "m")
    return GivenRelease(metres=number) if match[2] == "m" else GivenRelease(seconds=number)
