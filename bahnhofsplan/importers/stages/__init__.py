"""From the tracks that a reader has surveyed to one station; `pipeline` gives the order."""
