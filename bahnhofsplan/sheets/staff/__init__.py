"""The lists and tables that a signal box works from."""
