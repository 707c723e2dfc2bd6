"""The project in the window: opening, saving, recovery after a crash, and changed sources."""
