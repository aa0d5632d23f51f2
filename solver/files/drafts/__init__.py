"""A case as it was typed, and how it becomes a valid one."""
