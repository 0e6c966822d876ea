"""What a reader is given and what it gives back."""

import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from pathlib import Path

from bahnhofsplan.core.errors import InputError, Place, refuse, suggest
from bahnhofsplan.importers.network.track_network import Network
from bahnhofsplan.importers.report import ImportReport
from bahnhofsplan.importers.trains.services import Services

STATION_OPTION = Place("--station")
LISTED_STATIONS = 200
_TRACK_SUFFIX = re.compile(r"[,;]?\s+\(?(?:Gleis|Gl\.|Bahnsteig|Track|Platform|Voie)\s*\d.*$")
_SPELLINGS = {"hauptbahnhof": "hbf", "strasse": "str"} | dict.fromkeys(
    ("bahnhof", "bf", "bhf", "station"), ""
)


@dataclass(frozen=True, slots=True)
class ImportRequest:
    """All the files of one format, in the order given."""

    files: tuple[Path, ...]
    station: str | None = None
    all_modes: bool = False  # take buses, trams and the like too
    report: ImportReport = field(default_factory=ImportReport)
    likely_station: str = ""  # that of the import's other files


@dataclass(frozen=True, slots=True)
class Reading:
    """A station's layout, its timetable, or both."""

    network: Network | None = None
    services: Services | None = None


def name_key(name: str) -> str:
    """The same for 'Köln Hauptbahnhof' and 'Koeln Hbf', or 'Köln-West' and 'Köln West'."""
    text = unicodedata.normalize("NFC", name).casefold()
    text = text.replace("ä", "ae").replace("ö", "oe").replace("ü", "ue")
    letters = unicodedata.normalize("NFKD", text)
    text = "".join(letter for letter in letters if not unicodedata.combining(letter))
    words = (_SPELLINGS.get(word, word) for word in re.findall(r"[^\W_]+", text))
    return re.sub("strasse$", "str", "".join(words)) or text


def without_track(name: str) -> str:
    """'Neustadt' for 'Neustadt Gl. 9-10'."""
    return _TRACK_SUFFIX.sub("", name)


def without_usual_word(names: Collection[str]) -> dict[str, str]:
    """Each name, cut at a last word that most have: 'Santa Clara' for 'Santa Clara Caltrain'."""
    last_words = Counter(name.rpartition(" ")[2] for name in names if " " in name)
    for word, number in last_words.most_common(1):
        if number > max(1, len(names) / 2):
            return {name: re.split(rf" {re.escape(word)}(?= |$)", name)[0] for name in names}
    return {name: name for name in names}


def choose_station(wanted: str | None, names: Iterable[str], file: Path) -> str:
    """The one of `names` that --station means; with no --station, the only one."""
    known = sorted(set(names))
    if wanted is None:
        if len(known) == 1:
            return known[0]
        raise station_needed(known, file)
    if wanted in known:
        return wanted
    key = name_key(wanted)
    same = [name for name in known if name_key(name) == key]
    if len(same) == 1:
        return same[0]
    if similar := same or [name for name in known if key in name_key(name)]:
        cause = f"'{wanted}' does not name exactly one station of {file}"
        raise refuse(STATION_OPTION, cause, f"choose from:{_listing(similar)}")
    remedy = suggest(wanted, known, "it names no stations, so leave --station out")
    raise refuse(STATION_OPTION, f"{file} has no station '{wanted}'", remedy)


def station_needed(names: Iterable[str], file: Path) -> InputError:
    """The refusal of a large file with no --station, which lists its stations."""
    known = sorted(set(names))
    if not known:
        return refuse(Place(str(file)), "it names no station", "export the station's area again")
    cause = f"it holds {len(known)} stations"
    return refuse(Place(str(file)), cause, f"choose one with --station NAME:{_listing(known)}")


def _listing(known: list[str]) -> str:
    shown = "".join(f"\n  {name}" for name in known[:LISTED_STATIONS])
    if len(known) > LISTED_STATIONS:
        shown += f"\n  and {len(known) - LISTED_STATIONS} more"
    return shown
