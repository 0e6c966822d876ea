"""GTFS Schedule feeds, as a zip archive or a folder."""
