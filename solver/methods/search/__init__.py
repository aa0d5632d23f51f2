"""The compiled search engine."""
