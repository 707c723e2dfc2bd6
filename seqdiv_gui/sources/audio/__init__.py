"""Measuring tempo and loudness from the sound itself."""
