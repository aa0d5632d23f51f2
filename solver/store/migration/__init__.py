"""Brings a store of schema 1, whose tabs and jobs were pickles, up to date."""
