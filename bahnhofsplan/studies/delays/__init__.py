"""The delay study: many random days, played through on the plan's own claims.

`simulation` is the way in. It turns the day into a `delay_network` and plays it, one `batch` of
days at a time: `chance` draws the delays, and `dispatch` says who waits for whom. The results are
`estimates`.
"""
