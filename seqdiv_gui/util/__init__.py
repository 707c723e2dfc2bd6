"""Helpers that know nothing of songs, tasks or recipes."""
