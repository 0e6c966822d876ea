"""Questions put to a plan: headways, capacity, delays, variants, and the open line.

`day` unrolls one period of one operating day, which `capacity`, `delays` and `comparison` read.
"""
