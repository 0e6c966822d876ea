"""What is no conflict but should be known: assumptions, and trains that do not fit."""

from collections.abc import Iterator, Sequence

from bahnhofsplan.core.clock import format_duration, format_short_clock
from bahnhofsplan.core.errors import Notice
from bahnhofsplan.plan.movements import Movement, Stay, Working
from bahnhofsplan.plan.oddities import about, oddities
from bahnhofsplan.station.station import ProcessKind, Station
from bahnhofsplan.timetable.calendar import Calendar

_NAMES_SHOWN = 8


def plan_warnings(
    station: Station, calendar: Calendar, workings: Sequence[Working]
) -> Iterator[Notice]:
    starting = []
    for working in workings:
        for stay in (stay for stay in working.stays if stay.assumed):
            if stay.begin.offset >= 0:
                yield _left_standing(working, stay, calendar)
            elif stay.begin.movement == stay.end.movement:  # else a move that it meets forms it
                starting.append(stay.name)
        yield from dict.fromkeys(n for m in working.movements for n in _too_long(station, m))
        yield from _strangers(working)
        yield from _never_running(working, calendar)
        yield from oddities(working)
    if starting:
        names, time = _listed(starting), format_duration(station.provision_time)
        yield Notice(
            starting[0],
            f"nothing brings {names}; "
            f"assumed to stand for {time} before leaving ('provision_time')",
            f"Keine Zuführung für {names}; angenommen: {time} vor der Abfahrt bereitgestellt",
        )
    categories = {e.category: e for w in workings for e in w.entries if e.is_train and not e.train}
    if unknown := [c for c in categories if c and station.trains.for_category(c) is None]:
        kind = station.trains.default.name
        yield Notice(
            unknown[0],
            f"no train kind for category {_listed(unknown)}; taken as '{kind}' (see 'trains')",
            f"Keine Zugart für die Gattung {_listed(unknown)}; gerechnet wie ein Regionalzug",
            categories[unknown[0]].place,
        )


def _listed(names: Sequence[str]) -> str:
    more = len(names) - _NAMES_SHOWN
    return ", ".join(names[:_NAMES_SHOWN]) + (f" (+{more})" if more > 0 else "")


def _left_standing(working: Working, stay: Stay, calendar: Calendar) -> Notice:
    arrival = working.movements[stay.begin.movement or 0]
    until = format_short_clock(working.time_of(stay.end))
    english, german = (
        "" if stay.days == arrival.days else f" ({calendar.describe(stay.days, language)})"
        for language in ("en", "de")
    )
    return about(
        arrival.entry,
        f"leaves vehicles on track {stay.track} and nothing takes them away{english}; "
        f"assumed to stand until {until} ('removal_time')",
        f"endet in Gleis {stay.track} und wird nicht abgefahren{german}; "
        f"angenommen: steht bis {until}",
    )


def _never_running(working: Working, calendar: Calendar) -> Iterator[Notice]:
    for entry in working.entries:
        if entry.days.dates and not calendar.mask(entry.days):
            yield about(
                entry,
                f"runs on no day of the station's validity ({entry.days}), so it is not checked",
                "verkehrt an keinem Tag der Gültigkeit und wird nicht geprüft",
            )


def _too_long(station: Station, movement: Movement) -> Iterator[Notice]:
    process, entry = movement.process, movement.entry
    track = station.tracks.get(process.to_track or process.from_track)
    if not track or not process.length or process.passing or process.kind is ProcessKind.SHUNTING:
        return
    length, train = f"{process.length:.0f} m", station.trains.kinds.get(process.train)
    if track.length and process.length > track.length + 0.5:
        yield about(
            entry,
            f"({length}) is longer than track {track.name} ({track.length:.0f} m) "
            "and blocks what lies behind it",
            f"({length}) ist länger als Gleis {track.name} ({track.length:.0f} m)",
        )
    elif track.platform and process.length > track.platform + 0.5 and not (train and train.freight):
        yield about(
            entry,
            f"({length}) is longer than the platform "
            f"of track {track.name} ({track.platform:.0f} m)",
            f"({length}) ist länger als der Bahnsteig "
            f"an Gleis {track.name} ({track.platform:.0f} m)",
        )


def _strangers(working: Working) -> Iterator[Notice]:
    """Declared partners that are never on one track."""
    group = working.group
    if group is None:
        return
    for bond in group.bonds:
        one, other = group.entries[bond.first], group.entries[bond.second]
        tracks = [
            {t for m in working.movements if m.entry is entry for t in m.process.tracks}
            for entry in (one, other)
        ]
        if all(tracks) and not tracks[0] & tracks[1]:
            yield about(
                one,
                f"and its partner {other.name} are on different tracks, so no partners; "
                "correct a track, or add the shunting move between them",
                f"und {other.name} stehen nicht im selben Gleis; die Rangierfahrt dazwischen fehlt",
            )
