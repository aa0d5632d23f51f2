"""The sidebar: the case, the limits and Solve, in reach from every page."""
