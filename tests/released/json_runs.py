"""For each command, runs that between them fill every list and reach every key of its JSON."""

_MEASURED = "{measured} -t {clean}"
_VAN = f"{_MEASURED} --process 9a"
_PERIOD = "--from 06:00 --to 07:00"
_TODAY, _CROSSOVER = "{rosenau}/today", "{rosenau}/crossover"
_FEW_DAYS = "--runs 10 --workers 1"

# `{out}` is a folder that holds a copy of the clean timetable.
JSON_RUNS = {
    "check": (
        "{measured} -t {clash}",
        "{closed} --day Sa",
        "{table} -t {unplaced}",
        "{loop} -t {ending}",
    ),
    "routes": ("{loop}", "{table}", "{faulty}"),
    "routes of measured processes": ("{measured}",),
    "explain": ("{loop} out", "{loop} van", "{measured} 1a"),
    "plan": (
        "{measured} -t {clash} -o {out}/plan.pdf --sheets plan",
        "{table} -t {unplaced} -o {out}/plan.pdf --sheets conflicts",
    ),
    "window": (
        f"{_VAN} {_PERIOD} --at 06:00",
        f"{_VAN} --from 06:09 --to 06:10 --at 06:09",
        "{measured} -t {crowded} --process 9a --from 06:01 --to 06:02 --at 06:01:30",
        f"{_VAN} --from 06:00 --deadline 06:05",
        f"{_VAN} --from 06:09 --to 06:09:30 --deadline 06:11",
        f"{_VAN} --after In --before Out",
        f"{{measured}} -t {{out}}/clean.csv --process 9a {_PERIOD} --add -o {{out}}/window.pdf",
        f"{{loop}} --job Fetch {_PERIOD} --wait 10min --at 06:00",
        "{loop} --job Fetch --from 06:34 --to 06:35",
        f"{{loop}} --train regional --origin West --destination East {_PERIOD}",
        "{loop} --origin 2 --destination 9 --wagons 1 --meets 'RB 2'",
    ),
    "window --row": (f"{_MEASURED} --row Van", "{loop} --row 'RB 4'", "{loop} --row 'RB 3'"),
    "shunt": (
        "{loop} --job Fetch --at 05:00 -o {out}/list.csv",
        "{table} --origin 2 --destination 9 --wagons 1",
        "{talheim} --job Zerlegen",
    ),
    "hump": ("{talheim}",),
    "feed-ramp": ("",),
    "solve": (
        "{measured} -t {clash} -o {out}/solved.csv",
        "{measured} -t {pinned} -o {out}/solved.csv",
        "{closed} -o {out}/solved.csv --no-sheet",
    ),
    "headways": (f"{_MEASURED} -o {{out}}/headways.pdf",),
    "headways --trains": (
        "{measured} -t {clash} --trains In,Out -o {out}/stairway.pdf",
        f"{_MEASURED} --trains In,Van",
    ),
    "capacity": (
        f"{_MEASURED} {_PERIOD} --mix 9a -o {{out}}/capacity.pdf",
        "{loop}",
    ),
    "delays": (
        f"{{measured}} -t {{clash}} {_FEW_DAYS} -o {{out}}/delays.pdf",
        f"{{closed}} --day Sa {_FEW_DAYS}",
        f"{{table}} -t {{unplaced}} {_FEW_DAYS}",
        f"{_MEASURED} --from 06:15 --to 06:30 {_FEW_DAYS}",
    ),
    "compare": (
        f"{{loop}} {{closed}} {{rebuilt}} {_FEW_DAYS}",
        f"{{rebuilt}} {{loop}} -t {{unplaced}} {_FEW_DAYS}",
        f"{{closed}} {{loop}} {_FEW_DAYS}",
        f"{{measured}} {{measured}} -t {{clash}} --from 05:00 {_FEW_DAYS} -o {{out}}/both.pdf",
        f"{_TODAY} {_CROSSOVER} --from 06:30 --to 06:45 {_FEW_DAYS}",
        f"{_CROSSOVER} {_TODAY} --from 06:30 --to 06:45 {_FEW_DAYS}",
    ),
    "overtaking": (
        "{slow} {fast} {level} --post Middle -o {out}/overtaking.pdf",
        "{fast} {fast} {level}",
    ),
    "crossing": (
        f"{_MEASURED} --move 9a --across 2a --interval 10min -o {{out}}/crossing.pdf",
        f"{_MEASURED} --move 9a --across 2a --interval 1min",
    ),
    "run": ("regional {halt} -o {out}/run.pdf", "{fast} {level}"),
    "time-study": ("{watch} -o {out}/study.pdf",),
    "import": ("{feed} --station Mitte -o {out}/imported",),
    "init": ("{out}/new", "{out}/example --example behr"),
    "schema": ("timetable -o {out}",),
    "validate": ("",),
}
