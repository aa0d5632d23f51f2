"""The ways to find a plan: the search, the exact model and the papers' algorithms."""
