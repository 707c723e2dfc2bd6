"""A library of songs or tasks: its columns, and the values added to them after reading."""
