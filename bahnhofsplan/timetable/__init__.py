"""Timetable rows and their operating days.

`entries` has the rows, and `regular_services` writes out those that repeat at an interval.
`days` has the rules that say when a row runs; `day_parser` reads them from text, and
`day_patterns` finds them for a set of dates. `calendar` makes bit masks of them, for comparing.
"""
