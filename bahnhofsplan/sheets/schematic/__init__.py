"""The schematic track plan.

The track graph is reduced to links between junctions (`link_graph`), put in an order from top to
bottom (`sweep`), given levels (`levels`) and then places along the page (`placing`).
`geometry` holds the result, `track_plan` draws it.
"""
