"""Stations with round numbers and one speed throughout.

The box is electronic: it sets a route in 12 s and a block signal in 2 s, and releases in 3 s. A
signal is clear 12 s before the train needs it, and its distant signal stands 700 m ahead. So a
route is claimed 35 + 12 + 12 = 59 s before a train at full speed passes its signal, or 24 s before
a departure. The train then moves 16 s after its time.

The train is 200 m long and runs at 20 m/s. It takes 40 s and 400 m to reach or lose that speed:
x metres from rest take 2·√x seconds up to 400 m, and x/20 + 20 beyond.

The shunting engine is 20 m long and runs at 5 m/s. It takes 10 s and 25 m to reach or lose that
speed: x metres from rest take 2·√x seconds up to 25 m, and x/5 + 5 beyond; a whole leg takes
x/5 + 10. Its brakes give 100 · 49.3/100 + 6.5 = 55.8 ‰, and 55.8 / (2 · 3.6 · 15.5) is 0.5 m/s².
The order to move takes 5 s, or 12 s with wagons. Wagons are 10 m long and weigh next to nothing.
"""

HEAD = """
format: 1
name: Test
speed: 72
trains:
  test: {length: 200, speed: 72, acceleration: 0.5, braking: 0.5, categories: [T]}
  shunting engine: {length: 20, speed: 18, acceleration: 0.5, mass: 100, braked_mass: 49.3}
"""

JOBS_HEAD = """
format: 1
wagon: {length: 10, mass: 0.001}
"""

# Metres from signal A:  0      300     400          800     900      1300
#              W ------- A ----- 1 ------ ==== 1 ==== N1 ----- 2 ------- E
#                                 \------ ==== 2 ==== N2 -----/
# Each switch is fouled for 40 m along its two legs.
LOOP = """
layout:
  - [line W in, 100 m, signal A >, 300 m, switch 1, 100 m, 400 m platform 1, signal N1 >, 100 m,
     switch 2, 400 m, line E out]
  - [switch 1, 100 m, 400 m platform 2, signal N2 >, 100 m, switch 2]
lines:
  W: {blocks: [2000]}
  E: {blocks: [2000]}
"""

# Metres from signal A:  0      300      600    800          1200     1700
#              W ------- A ----- 1 ------ Z ---- ==== 1 ==== N1 ------- E
#                                 \-- == S ==|
TWO_SIGNALS = """
layout:
  - [line W in, 100 m, signal A >, 300 m, switch 1, 300 m, intermediate signal Z >, 200 m,
     400 m platform 1, signal N1 >, 500 m, line E out]
  - [switch 1, 100 m, 100 m siding S, buffer]
"""

# As LOOP, but both lines are single tracks, and track 1 has two sectors and a signal at each end.
BOTH_WAYS = """
layout:
  - [line W, 100 m, signal A >, 300 m, switch 1, 100 m, signal P1 <, 200 m platform 1 sector A,
     200 m platform 1 sector B, signal N1 >, 100 m, switch 2, 300 m, signal F <, 100 m, line E]
  - [switch 1, 100 m, signal P2 <, 400 m platform 2, signal N2 >, 100 m, switch 2]
lines:
  W: {blocks: [2000]}
  E: {blocks: [2000]}
"""

WHOLE_ROUTES = "boxes:\n  B: {release: whole}\n"

# Metres from the left:  0        200     300     400          800
#                        |== S ==== ------ 1 ------ ==== 1 ==== |
#                        |== R ==== ------/
YARD = """
layout:
  - [buffer, 200 m siding S, 100 m, switch 1, 100 m, 400 m siding 1, buffer]
  - [buffer, 200 m siding R, 100 m, switch 1]
"""

# For shunting, the box checks the track for 5 s, and then locks the way and sets it in 9 s.
LATE_LOCK = """
chains:
  shunting:
    setting:
      - {by: signaller, do: track check}
      - {by: interlocking, do: route setting, locks: route}
"""


def passing(track="1", **more):
    """A train from W to E whose head is at the end of the platform at 10:00."""
    return {"from": "W", "arrival": "pass", "track": track, "departure": "10:00", "to": "E"} | more


def arriving(track="1", time="10:00", **more):
    return {"from": "W", "arrival": time, "track": track} | more


def leaving(track="1", time="10:00", **more):
    return {"track": track, "departure": time, "to": "E"} | more


def running(process, time="10:00", **more):
    """A row that names a declared process or a shunting job."""
    return {"process": process, "time": time} | more


def declared(keys, name="p"):
    return f"processes:\n  - {{id: {name}, {keys}}}\n"


def job(keys):
    return f"jobs:\n  - {{id: j, {keys}}}\n"


def from_rest(metres):
    """Seconds that the train or the engine needs for the first or last metres, below full speed."""
    return 2 * metres**0.5
