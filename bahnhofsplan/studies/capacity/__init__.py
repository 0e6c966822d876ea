"""How full a station is, and what more it can take.

`occupation` gathers the figures. `order` turns the timetable into least times between movements,
which `compression` pushes together in a `precedence_graph`. `spare` fills the gaps with `patterns`.
"""
