"""The track network that every layout reader fills, and the one way of walking it."""
