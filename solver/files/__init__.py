"""Readers and writers of cases and plans."""
