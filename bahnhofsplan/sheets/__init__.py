"""Everything that is drawn. Each room imports only from those listed after it.

- `explorer`: index.html, the plan in a browser
- `printing`: the set that `plan` prints, its theme and its files; `studies`: the studies' sheets
- `behr`: Behr's three sheets; `staff`: the lists and tables of a signal box
- `schematic`: the track plan, on which other sheets highlight things
- `phrases`: railway things in the sheet's language
- `selection`: the period, days and district shown; `drawing`: pages of shapes, as SVG and PDF
"""
