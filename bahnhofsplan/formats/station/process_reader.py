"""Reads the processes that a station file declares."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence

from bahnhofsplan.core.claims import EXCLUSIVE, Claim, Mode, Part, Use
from bahnhofsplan.core.clock import WEEK, from_seconds
from bahnhofsplan.core.errors import Notice, Place, Problems, refuse, suggest
from bahnhofsplan.core.resources import Resource, ResourceKind
from bahnhofsplan.core.text import packed
from bahnhofsplan.formats.io.values import parse_number, quoted
from bahnhofsplan.formats.station.resource_names import parse_resource
from bahnhofsplan.formats.station.station_model import ProcessModel
from bahnhofsplan.formats.yaml.yaml_document import Document
from bahnhofsplan.station.staff import Chain
from bahnhofsplan.station.station import ProcessKind, ProcessSpec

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
    """The declared processes by their id; faults are added to `problems`."""
    specs: dict[str, ProcessSpec] = {}
    for index, model in enumerate(models):
        place = document.place("processes", index)
        if model.id in specs:
            cause = f"process '{model.id}' is in {specs[model.id].place.spot} already"
            problems.add(place, cause, "give each process its own id")
        if model.kind is None and not model.blocks:
            problems.add(place, f"process '{model.id}' has no 'kind'", suggest("", ProcessKind))
        references = (("chain", model.chain, chains), ("district", model.district, districts))
        for key, name, known in references:
            if name and name not in known:
                cause = f"there is no {key} '{name}'"
                remedy = suggest(name, known, f"declare it under '{key}s'")
                problems.add(document.place("processes", index, key), cause, remedy)
        blocks: list[Claim] = []
        for name, times in model.blocks.items():
            resource = parse_resource(" ".join(name.split()))
            times_place = document.place("processes", index, "blocks", name)
            blocks += problems.attempt(_claims, resource, times, times_place) or []
        specs.setdefault(model.id, _spec(model, tuple(blocks), chains.get(model.chain), place))
    return specs


def _spec(
    model: ProcessModel, blocks: tuple[Claim, ...], chain: Chain | None, place: Place
) -> ProcessSpec:
    alike_in_both = model.model_dump(exclude={"kind", "route", "blocks", "chain"})
    kind = model.kind or ProcessKind.PASSING
    return ProcessSpec(
        kind=kind, routes=model.route, blocks=blocks, chain=chain, place=place, **alike_in_both
    )


def _claims(resource: Resource, times: object, place: Place) -> list[Claim]:
    """From one blocking time, or a list of them."""
    if isinstance(times, list) and times and isinstance(times[0], list):
        return [_claim(resource, blocking_time, place) for blocking_time in times]
    return [_claim(resource, times, place)]


def _claim(resource: Resource, written: object, place: Place) -> Claim:
    """From [start, end] in seconds, or [start, end, way of sharing]."""
    subject = f"the blocking time of {quoted(resource)}"
    texts = written if isinstance(written, list) else []
    if len(texts) not in (2, 3) or not all(isinstance(text, str) for text in texts):
        remedy = "write it as [start, end] in seconds, such as [-87, 102]"
        raise refuse(place, f"{subject} is not two numbers", remedy)
    start = from_seconds(parse_number(texts[0], place))
    end = from_seconds(parse_number(texts[1], place))
    if end < start:
        raise refuse(place, f"{subject} ends before it starts", "give the earlier number first")
    if max(-start, end) > WEEK:
        cause = f"{subject} lies over a week from the timetable time"
        raise refuse(place, cause, "give it in seconds")
    mode = _mode(texts[2], resource, place) if len(texts) == 3 else EXCLUSIVE
    return Claim(resource, start, end, mode, _part(resource, mode))


def _mode(text: str, resource: Resource, place: Place) -> Mode:
    if text not in _MODES:
        remedy = f"write decimals with a point; for a third value, {suggest(text, _MODES)}"
        raise refuse(place, f"{quoted(text)} is no way of sharing {quoted(resource)}", remedy)
    return _MODES[text]


def _part(resource: Resource, mode: Mode) -> Part:
    if mode.use is Use.OVERLAP:
        return Part.OVERLAP
    if resource.is_line:
        return Part.LINE
    return _PARTS.get(resource.kind, Part.ROUTE)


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
