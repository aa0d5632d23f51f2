"""Pure functions that return plotly and pydeck figures."""
