"""Draws the plots as a PNG or an SVG file. It needs neither Qt nor a display."""
