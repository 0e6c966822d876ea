"""When a move fits: the one search, for a new move, an existing row and the nearest miss."""
