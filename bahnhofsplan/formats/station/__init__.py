"""station.yaml, its interlocking table and its variants."""
