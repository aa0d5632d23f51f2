"""The exact model, its fronts, and the linear program that times a plan."""
