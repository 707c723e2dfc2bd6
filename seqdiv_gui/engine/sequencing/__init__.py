"""Puts finished sessions, and the items within them, in order."""
