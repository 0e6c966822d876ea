"""Train kinds, and the paths of their runs."""
