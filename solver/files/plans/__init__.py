"""A plan as a file: the plan file itself, and the exports for the dock and its drivers."""
