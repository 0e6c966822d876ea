"""The checker and the windows against a second-by-second search that shares no code with them."""

from itertools import combinations

from hypothesis import HealthCheck, given, settings, strategies as st

from bahnhofsplan.plan.occupancy import Occupancy
from bahnhofsplan.windows.finder import WindowFinder
from bahnhofsplan.windows.trial import Trial
from tests.core.stations import LOOP, pairs, plan_of

DAY, WEEK = 86_400, 7 * 86_400
DAYS = {"": range(7), "Mo-Fr": range(5), "Sa+So": (5, 6), "Mo": (0,), "So": (6,)}
SHAREABLE = {
    frozenset(modes)
    for modes in (
        ["flank +"],
        ["flank -"],
        ["overlap"],
        ["flank +", "overlap"],
        ["flank -", "overlap"],
    )
}
HEADER = "name,process,time,days\n"
reusing_fixtures = settings(suppress_health_check=[HealthCheck.function_scoped_fixture])

blocks = st.tuples(
    st.integers(-120, 60),
    st.integers(1, 150),
    st.sampled_from(["", "", "", "flank +", "flank -", "overlap"]),
)
stations = st.lists(
    st.dictionaries(st.sampled_from("abcd"), blocks, min_size=1), min_size=1, max_size=4
)
# Around midnight, where most can go wrong.
rows = st.lists(
    st.tuples(st.integers(0, 3), st.integers(-400, 400), st.sampled_from(list(DAYS))),
    min_size=2,
    max_size=7,
)


def clock(seconds):
    seconds %= DAY
    return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"


def load(station_folder, station, timetable):
    text = "format: 1\nname: Random\nprocesses:\n"
    for number, process in enumerate(station):
        text += f"  - id: p{number}\n    blocks:\n"
        for resource, (start, length, mode) in process.items():
            text += f"      {resource}: [{start}, {start + length}{', ' * bool(mode)}{mode}]\n"
    lines = (
        f"t{n},p{p % len(station)},{clock(time)},{days}"
        for n, (p, time, days) in enumerate(timetable)
    )
    return plan_of(station_folder, text, *lines, header=HEADER)


def longest_overlaps(station, one, other):
    """For each resource that two rows contend for, the most seconds in a row."""

    def seconds(row, resource):
        start, length, _ = station[row[0] % len(station)][resource]
        first = row[1] % DAY + start
        return {(day * DAY + first + tick) % WEEK for day in DAYS[row[2]] for tick in range(length)}

    found = {}
    first, second = (station[row[0] % len(station)] for row in (one, other))
    for resource in first.keys() & second.keys():
        if frozenset((first[resource][2], second[resource][2])) not in SHAREABLE:
            both = seconds(one, resource) & seconds(other, resource)
            for start in (tick for tick in both if (tick - 1) % WEEK not in both):
                length = next(n for n in range(1, 999) if (start + n) % WEEK not in both)
                found[resource] = max(found.get(resource, 0), length)
    return found


@reusing_fixtures
@given(stations, rows)
def test_the_checker_agrees_with_brute_force(station_folder, station, timetable):
    expected = {
        frozenset((f"t{i}", f"t{j}")): (set(found), max(found.values()))
        for (i, one), (j, other) in combinations(enumerate(timetable), 2)
        if (found := longest_overlaps(station, one, other))
    }
    conflicts = load(station_folder, station, timetable).conflicts
    assert len(conflicts) == len(expected)
    assert {
        frozenset((own.a.name, own.b.name)): (set(own.resources), own.overlap / 1000)
        for own in conflicts
    } == expected


@reusing_fixtures
@given(stations, rows)
def test_a_move_inside_a_window_never_conflicts_and_one_just_outside_does(
    station_folder, station, timetable
):
    plan = load(station_folder, station, timetable)
    candidate = next(working for working in plan.workings if working.movements[0].name == "t0")
    occupancy = Occupancy(plan.calendar, (own for own in plan.workings if own is not candidate))
    process, _, days = timetable[0]

    def conflicts_at(time):
        return any(longest_overlaps(station, (process, time, days), row) for row in timetable[1:])

    for start, end in ((0, 700), (DAY - 700, DAY - 1)):
        windows = WindowFinder(occupancy, start * 1000, end * 1000).windows(
            Trial.of_whole(candidate)
        )
        for earliest, latest in ((own.earliest // 1000, own.latest // 1000) for own in windows):
            assert not any(map(conflicts_at, (earliest, (earliest + latest) // 2, latest)))
            assert earliest == start or conflicts_at(earliest - 1)
            assert latest == end or conflicts_at(latest + 1)
        for time in range(start, end, 97):
            assert conflicts_at(time) != any(w.earliest <= time * 1000 <= w.latest for w in windows)


trains = st.tuples(
    st.sampled_from([("W", "1", "E"), ("W", "3", "E"), ("W", "", "E"), ("E", "2", "W")]),
    st.integers(-900, 900),
    st.sampled_from([None, 30, 400]),
)


@settings(reusing_fixtures, max_examples=25)
@given(st.lists(trains, min_size=2, max_size=6))
def test_on_a_layout_the_sweep_finds_what_comparing_all_claims_finds(station_folder, timetable):
    lines = [
        f"t{n},T,{a},{clock(time) if stop else 'pass'},{track},{clock(time + (stop or 0))},{b}"
        for n, ((a, track, b), time, stop) in enumerate(timetable)
    ]
    plan = plan_of(station_folder, LOOP, *lines)
    claims = [(h.name, c) for w in plan.workings for h in w.holders for c in w.claims_of(h)]
    expected = {
        frozenset((one, other))
        for (one, a), (other, b) in combinations(claims, 2)
        # A flank switch here is held only against a train that shares track anyway.
        if one != other and a.resource == b.resource and "run" in (a.mode.use, b.mode.use)
        for day_offset in (-DAY * 1000, 0, DAY * 1000)
        if a.start < b.end + day_offset and b.start + day_offset < a.end
    }
    assert pairs(plan) == expected
