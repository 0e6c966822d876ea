"""The smallest change that removes a timetable's conflicts.

`solution` is what a user sees: the limits and the result. `proposal` is the way in.

Between the plan and the search: `working_task` makes a task of each working, with its `events`
and `partner_rules`; `changes` writes the result back into the timetable's rows.

The search knows no trains, only the tasks of a `problem`, which also explains its words. Within
a `budget`, `search` takes turns at `improvement` (of one `neighbourhood` at a time) and `proof`.
Both place tasks among the `bookings` of others: one by quick `insertion`, or several by a CP-SAT
`model` with its `objective` and `separation`. `spacing` tells them how far apart claims must lie.
"""
