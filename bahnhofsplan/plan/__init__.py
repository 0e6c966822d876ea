"""From timetable rows to workings on the clock, and their conflicts.

`partners` groups the rows that belong together. `requests`, `slots`, `berthing` and `arrangements`
list the tracks and paths open to a group; `assembly`, with `draft` and `stays`, makes a working of
one choice; `placement` and `choosing` pick one. `occupancy` indexes all claims for `conflicts`.
"""
