"""Fits a source's trains to a station: its tracks, and the neighbours that it knows."""

import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace

from bahnhofsplan.core.text import quantity
from bahnhofsplan.importers.report import ImportReport
from bahnhofsplan.importers.trains.services import Call
from bahnhofsplan.importers.trains.stop_order import StopOrder
from bahnhofsplan.timetable.entries import Entry

# '5a', '5 A-C', '5 Nord'
_WITH_SECTOR = re.compile(r"(\d+)\s*(\D.*)")


def with_known_tracks(
    calls: list[Call], sectors: Mapping[str, Collection[str]], report: ImportReport
) -> list[Call]:
    """A sector that the layout lacks becomes its whole track; an unknown track is left open."""
    if not sectors:
        return calls
    tracks = {name.casefold(): name for name in sectors}

    def known(given: str) -> tuple[str, bool]:
        """The layout's track, and whether it is the very one that is given."""
        if not given or given.casefold() in tracks:
            return tracks.get(given.casefold(), ""), True
        if parts := _WITH_SECTOR.fullmatch(given):
            number, sector = parts.groups()
        else:
            number, _, sector = given.partition(" ")
        track = tracks.get(number.casefold()) or tracks.get(number.lstrip("0"), "")
        for name in sectors.get(track, ()):
            if name.casefold() == sector.casefold():
                return f"{track} {name}", True
        return track, bool(track) and not sector

    changed: dict[tuple[str, str], list[str]] = {}
    fitted = []
    for call in calls:
        entry = call.entry
        track, is_same = known(entry.track)
        if not is_same:
            changed.setdefault((entry.track, track), []).append(entry.name)
            entry = _remarked(entry, f"published track {entry.track}")
        fitted.append(replace(call, entry=replace(entry, track=track)))
    for (given, track), names in changed.items():
        outcome = f"the whole of track {track} is taken" if track else "the track is left open"
        report.assumed.append(f"The layout has no track {given}: {outcome} for {_some(names)}.")
    return fitted


def calls_of(entries: Iterable[Entry]) -> list[Call]:
    """The trains of a timetable that is there already, which knows one stop each way."""
    calls = []
    for entry in entries:
        if entry.is_train:
            before = (entry.origin,) if entry.origin else ()
            after = (entry.destination,) if entry.destination else ()
            calls.append(Call(entry, before, after))
    return calls


def entries_of(calls: list[Call]) -> list[Entry]:
    """Each train from its last stop and to its next one."""
    return [
        replace(
            call.entry,
            origin=call.before[0] if call.before else call.entry.origin,
            destination=call.after[0] if call.after else call.entry.destination,
        )
        for call in calls
    ]


def entries_for(calls: list[Call], known: Collection[str], report: ImportReport) -> list[Entry]:
    """The same for a station file that is not to be changed, in the names that it knows."""
    order = StopOrder(known, calls)
    entries = entries_of(calls)
    names: set[str] = set()
    for entry in entries:
        names.update((entry.origin, entry.destination))
    bearings = {name: order.bearing(name) for name in sorted(names - {"", *known})}
    for name, bearing in bearings.items():
        if bearing is None:
            report.left_out.append(
                f"The line to {name} is not known: add '{name}: LINE' under neighbours in the "
                "station file."
            )
        elif bearing.is_beyond:
            report.assumed.append(f"{name} lies beyond {bearing.known}, which the rows name.")
    for index, entry in enumerate(entries):
        if bearing := bearings.get(entry.origin):
            entry = _remarked(entry, f"from {entry.origin}" if bearing.is_beyond else "")
            entry = replace(entry, origin=bearing.known)
        if bearing := bearings.get(entry.destination):
            entry = _remarked(entry, f"to {entry.destination}" if bearing.is_beyond else "")
            entry = replace(entry, destination=bearing.known)
        entries[index] = entry
    return entries


def _remarked(entry: Entry, remark: str) -> Entry:
    if entry.remarks and remark:
        return replace(entry, remarks=f"{entry.remarks}; {remark}")
    return replace(entry, remarks=entry.remarks or remark)


def _some(names: list[str]) -> str:
    more = f" and {quantity(len(names) - 20, 'other')}" if len(names) > 20 else ""
    return ", ".join(names[:20]) + more
