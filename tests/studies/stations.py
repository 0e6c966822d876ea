"""Small stations whose figures can be worked out by hand."""

from bahnhofsplan.core.bundled import EXAMPLES

ROSENAU = EXAMPLES / "rosenau"

THROAT = """
format: 1
name: Throat
processes:
  - {id: 3a, kind: departure, blocks: {switch 1: [-87, 102], line to K: [-71, 282]}}
  - {id: 2, kind: arrival, blocks: {switch 2b: [-192, 18]}}
  - {id: 8a, kind: shunting, blocks: {switch 2b: [0, 93], switch 1: [0, 105]}}
"""

STUB = """
format: 1
name: Stub
turn_time: 180
layout:
  - [line K, 100 m, signal A >, 300 m, signal P1 <, 300 m platform 1, buffer]
"""

SHED = """
format: 1
name: Shed
layout:
  - [line K, 100 m, signal A >, 300 m, signal P1 <, 300 m platform 1, signal N1 >, 50 m, switch 1,
     200 m siding End, buffer]
  - [switch 1, 50 m, 100 m siding Shed, buffer]
"""


def rows(*lines, heading="name,process,time"):
    return "\n".join((heading, *lines)) + "\n"


def by_name(items):
    return {item["name"]: item for item in items}
