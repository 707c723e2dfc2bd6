"""What keeps the user's work: saving, recovery after a crash, and the ties to its sources."""
