"""Reads numbers and times as people type them."""
