"""OpenStreetMap: from an extract to the network of one station."""
