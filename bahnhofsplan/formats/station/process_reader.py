"""Reads the processes that a station file declares."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence

from bahnhofsplan.core.claims import EXCLUSIVE, Claim, Mode, Part, Use
from bahnhofsplan.core.clock import DAY, from_seconds
from bahnhofsplan.core.errors import InputError, Notice, Place, Problems, refuse, suggest
from bahnhofsplan.core.resources import Resource, ResourceKind
from bahnhofsplan.core.text import packed
from bahnhofsplan.formats.io.values import parse_number, quoted
from bahnhofsplan.formats.station.resource_names import parse_resource
from bahnhofsplan.formats.station.station_model import ProcessModel
from bahnhofsplan.formats.yaml.yaml_document import Document
from bahnhofsplan.station.staff import Chain
from bahnhofsplan.station.station import ProcessKind, ProcessSpec

_FURTHEST = 7 * DAY
_MODES = {
    "flank +": Mode(Use.HOLD, ("+",)),
    "flank -": Mode(Use.HOLD, ("-",)),
    "overlap": Mode(Use.OVERLAP),
}
_PARTS = {ResourceKind.TRACK: Part.TRACK, ResourceKind.SIGNALLER: Part.STAFF}


def read_processes(
    models: Sequence[ProcessModel],
    document: Document,
    chains: Mapping[str, Chain],
    districts: Collection[str],
    problems: Problems,
) -> dict[str, ProcessSpec]:
    specs: dict[str, ProcessSpec] = {}
    for index, model in enumerate(models):
        place = document.place("processes", index)
        if model.id in specs:
            cause = f"process '{model.id}' is in line {specs[model.id].place.line} already"
            problems.add(place, cause, "give each process its own id")
        if model.kind is None and not model.blocks:
            problems.add(place, f"process '{model.id}' has no 'kind'", suggest("", ProcessKind))
        for key, name, known in (
            ("chain", model.chain, chains),
            ("district", model.district, districts),
        ):
            if name and name not in known:
                remedy = suggest(name, known, f"declare it under '{key}s'")
                problems.add(
                    document.place("processes", index, key), f"there is no {key} '{name}'", remedy
                )
        blocks: list[Claim] = []
        for resource, value in model.blocks.items():
            try:
                own_place = document.place("processes", index, "blocks", resource)
                blocks.extend(_claims(parse_resource(" ".join(resource.split())), value, own_place))
            except InputError as error:
                problems.extend(error.problems)
        specs.setdefault(model.id, _spec(model, tuple(blocks), chains.get(model.chain), place))
    return specs


def _spec(
    model: ProcessModel, blocks: tuple[Claim, ...], chain: Chain | None, place: Place
) -> ProcessSpec:
    same = model.model_dump(exclude={"kind", "route", "blocks", "chain"})
    kind = model.kind or ProcessKind.PASSING
    return ProcessSpec(
        kind=kind, routes=model.route, blocks=blocks, chain=chain, place=place, **same
    )


def _claims(resource: Resource, value: object, place: Place) -> Iterator[Claim]:
    several = isinstance(value, list) and value and isinstance(value[0], list)
    for pair in value if several and isinstance(value, list) else [value]:
        is_pair = isinstance(pair, list) and len(pair) in (2, 3)
        if not is_pair or not isinstance(pair, list) or not all(isinstance(v, str) for v in pair):
            remedy = "write it as [start, end] in seconds, such as [-87, 102]"
            raise refuse(
                place, f"the blocking time of {quoted(resource)} is not two numbers", remedy
            )
        start, end = (from_seconds(parse_number(text, place)) for text in pair[:2])
        if end < start:
            cause = f"the blocking time of {quoted(resource)} ends before it starts"
            raise refuse(place, cause, "give the earlier number first")
        if max(-start, end) > _FURTHEST:
            cause = (
                f"the blocking time of {quoted(resource)} lies over a week from the timetable time"
            )
            raise refuse(place, cause, "give it in seconds")
        if len(pair) == 3 and pair[2] not in _MODES:
            remedy = f"write decimals with a point; for a third value, {suggest(pair[2], _MODES)}"
            raise refuse(
                place, f"{quoted(pair[2])} is no way of sharing {quoted(resource)}", remedy
            )
        mode = _MODES[pair[2]] if len(pair) == 3 else EXCLUSIVE
        part = Part.LINE if resource.is_line else _PARTS.get(resource.kind, Part.ROUTE)
        yield Claim(resource, start, end, mode, Part.OVERLAP if mode.use is Use.OVERLAP else part)


def lookalikes(specs: Iterable[ProcessSpec], computed: Collection[str]) -> Iterator[Notice]:
    """Measured processes meet only on equal names, so a slip of the pen would hide a conflict."""
    seen = {packed(resource): resource for resource in computed}
    for spec in specs:
        for resource in dict.fromkeys(claim.resource for claim in spec.blocks):
            other = seen.setdefault(packed(resource), resource)
            if other != resource:
                yield Notice(
                    spec.id,
                    f"'{resource}' and '{other}' count as two resources; "
                    "if they are one, write them alike",
                    f"„{resource}“ und „{other}“ gelten als verschiedene Elemente",
                    spec.place,
                )
            elif computed and resource not in computed:
                yield Notice(
                    spec.id,
                    f"no route uses '{resource}', so only measured processes meet there; "
                    f"{suggest(resource, computed)}",
                    f"Keine Fahrstraße berührt „{resource}“",
                    spec.place,
                )
