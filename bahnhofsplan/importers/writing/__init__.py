"""From a track network to the text of a station file."""
