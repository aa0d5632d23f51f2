"""Road times, distances and shapes, from an OpenStreetMap extract or an OSRM server that the user names."""
