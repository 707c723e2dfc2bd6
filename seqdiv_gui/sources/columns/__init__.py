"""Conversion of a table's text to columns with a kind, a role and values."""
