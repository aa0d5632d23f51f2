"""A planner's own changes to a plan: edits, pins, and events during the day."""
