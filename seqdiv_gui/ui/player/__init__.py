"""Hearing the music: playing it, measuring it, and correcting its tempo."""
