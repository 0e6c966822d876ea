"""The columns of a timetable, which are also the keys of its YAML form."""

from typing import NamedTuple

from bahnhofsplan.formats.tables.headings import Headings
from bahnhofsplan.formats.tables.table_reader import TableKind


class TimetableColumn(NamedTuple):
    meaning: str
    german: str
    others: str = ""


COLUMNS = {
    key: TimetableColumn(*column)
    for key, column in {
        "name": (
            "what sheets and messages call it",
            "Name",
            "Bezeichnung, Fahrt, Zugname, train name",
        ),
        "train": ("a name or a number; beside a name or number, the train kind", "Zug"),
        "number": (
            "the train number",
            "Zugnummer",
            "Nummer, Nr, Zugnr, no, train number, train no, headcode",
        ),
        "category": (
            "such as RE; it chooses the train kind",
            "Gattung",
            "Zuggattung, Zugart, Kategorie, cat, type, train type, train category",
        ),
        "process": (
            "the id of a process or a shunting job",
            "Vorgang",
            "Betriebsvorgang, Prozess, job, Rangierauftrag",
        ),
        "time": ("the timetable time of a movement", "Zeit", "Uhrzeit"),
        "from": (
            "a line or neighbour; for shunting, a track",
            "von",
            "origin, aus, aus Richtung, Herkunft, Startbahnhof",
        ),
        "arrival": (
            "when the train stops; 'pass' if it does not",
            "an",
            "arr, arrives, arrival time, Ankunft, Ank, Ankunftszeit",
        ),
        "track": (
            "4, or 4 A with a sector; empty leaves the choice open",
            "Gleis",
            "platform, Gl, Bahnsteig, Gleisnummer, Gleisnr",
        ),
        "departure": (
            "when the train leaves or passes",
            "ab",
            "dep, departs, departure time, Abfahrt, Abf, Abfahrtszeit",
        ),
        "departure_or_passing": (
            "as departure; with from and to but no arrival, the train passes",
            "Abfahrt oder Durchfahrt",
            "Abfahrt/Durchfahrt, ab/durch, departure/passing",
        ),
        "to": (
            "a line or neighbour; for shunting, a track",
            "nach",
            "destination, Ziel, Zielbahnhof, Richtung, in Richtung",
        ),
        "passes": ("yes, or the passing time", "Durchfahrt", "pass, passing, durch, Durchf"),
        "stops": ("no for a passing train", "Halt", "stop, hält"),
        "days": (
            "the operating days; empty is daily",
            "Verkehrstage",
            "operating days, runs, Tage, VT, Verkehrstag, verkehrt, Wochentage, day",
        ),
        "date": ("dates that limit the days", "Datum", "dates"),
        "valid_from": ("the first date", "gültig ab", "gültig von"),
        "valid_to": ("the last date", "gültig bis", "valid until"),
        "origin_departure": (
            "when the train left its origin, to which the days refer",
            "ab Start",
            "Abfahrt Startbahnhof, ab Startbahnhof, leaves origin",
        ),
        "length": ("in metres", "Länge", "Zuglänge, train length"),
        "train_kind": ("a train kind other than the category's", "Zugtyp", "rolling stock"),
        "route_in": ("the path on which it enters", "Einfahrstraße", "entry route, Einfahrweg"),
        "route_out": ("the path on which it leaves", "Ausfahrstraße", "exit route, Ausfahrweg"),
        "becomes": (
            "the trains that take its vehicles on",
            "Wende",
            "turns into, turn, turns, forms, continues as, next train, wendet auf, Wende auf, "
            "wird zu, weiter als, Übergang, Übergang auf, Folgezug",
        ),
        "splits_into": ("as becomes", "geteilt in", "splits, Flügelung, flügelt in, Teilung"),
        "joins": ("as becomes", "vereinigt zu", "joins into, Vereinigung"),
        "formed_from": (
            "the trains that become this one",
            "aus Zug",
            "formed by, from train, previous train, Wende aus, Übergang aus, Vorleistung",
        ),
        "meets": (
            "trains that it attaches to or detaches from",
            "kuppelt mit",
            "attaches, attaches to, detaches, detaches from, couples with, trifft",
        ),
        "on_demand": ("yes if it runs only when needed", "Bedarf", "Bedarfszug, nach Bedarf"),
        "special": ("yes for a special train", "Sonderzug", "special train"),
        "every": ("repeats the row; a bare number is minutes", "Takt", "interval, alle"),
        "until": ("the latest time at which a repeat begins", "bis", "Takt bis"),
        "count": ("how many in all, in place of until", "Anzahl"),
        "number_step": ("added to the number with each repeat", "Nummernschritt"),
        "engine": ("the shunting engine", "Lok", "loco, locomotive, Rangierlok"),
        "wagons": ("how many are shunted", "Wagen", "Wagenzahl"),
        "waits": ("before the second, third, ... leg of a job", "Wartezeiten", "wait, Wartezeit"),
        "pinned": ("what the solver must keep: time, track, or yes for both", "fest", "fixed"),
        "time_pinned": ("yes if the solver must keep the time", "Zeit fest", "pin time"),
        "track_pinned": ("yes if the solver must keep the track", "Gleis fest", "pin track"),
        "priority": ("the weight of its shift; default 1", "Priorität", "prio"),
        "max_later": ("the most that the solver may delay it", "max später", "später"),
        "max_earlier": ("the most that the solver may advance it", "max früher", "früher"),
        "min_stop": ("the shortest stop", "Mindesthalt", "Mindesthaltezeit, min dwell"),
        "remarks": (
            "free text",
            "Bemerkungen",
            "remark, note, notes, comment, comments, Bemerkung, Hinweis, Hinweise, Kommentar, "
            "Anmerkung, Anmerkungen",
        ),
        "mo": ("x if it runs on Mondays", "Montag", "mon, monday"),
        "tu": ("x if it runs on Tuesdays", "Dienstag", "di, tue, tuesday"),
        "we": ("x if it runs on Wednesdays", "Mittwoch", "mi, wed, wednesday"),
        "th": ("x if it runs on Thursdays", "Donnerstag", "do, thu, thursday"),
        "fr": ("x if it runs on Fridays", "Freitag", "fri, friday"),
        "sa": ("x if it runs on Saturdays", "Samstag", "sat, saturday"),
        "su": ("x if it runs on Sundays", "Sonntag", "so, sun, sunday"),
    }.items()
}
WEEKDAY_KEYS = ("mo", "tu", "we", "th", "fr", "sa", "su")
NAME_KEYS = ("name", "train", "number")
TIME_KEYS = ("time", "arrival", "departure", "departure_or_passing", "passes")
PARTNER_KEYS = ("becomes", "splits_into", "joins", "formed_from", "meets")
LIST_KEYS = (*PARTNER_KEYS, "waits", "days", "date", "pinned")

HEADINGS = Headings(
    {
        key: [column.german, *filter(None, column.others.split(", "))]
        for key, column in COLUMNS.items()
    }
)
TIMETABLE = TableKind(
    HEADINGS,
    example="name,process,time' or 'train,from,arrival,track,departure,to",
    sheet_names=("timetable", "fahrplan"),
    needs=((*NAME_KEYS, "category"), TIME_KEYS),
)
