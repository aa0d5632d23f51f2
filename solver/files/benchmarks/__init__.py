"""Readers of public routing instances, each with the conventions that its published values assume."""
