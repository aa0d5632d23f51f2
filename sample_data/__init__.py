"""Sample cases, one folder each, and seeded generators of larger ones."""
