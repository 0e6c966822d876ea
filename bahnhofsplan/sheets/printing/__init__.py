"""From a theme and a choice of sheets to files."""
