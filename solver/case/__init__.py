"""A case: its schema, its validated form and its travel times."""
