"""Replays a plan under random delays, to see which orders are at risk."""
