"""Studies of many runs: sweeps, fronts, tornado charts and comparisons of methods."""
