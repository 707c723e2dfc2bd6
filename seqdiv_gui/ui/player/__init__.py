"""Hearing the music: measuring it, correcting its tempo, and playing it."""
