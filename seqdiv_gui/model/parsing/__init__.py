"""Reads values from their text, in cells or in a filter. What cannot be read is NaN, never 0."""
