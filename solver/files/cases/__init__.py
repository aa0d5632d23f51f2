"""Reads and writes cases: CSV, zip, workbooks and JSON."""
