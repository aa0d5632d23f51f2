"""Road times, distances and shapes from an OSRM server that the user names."""
