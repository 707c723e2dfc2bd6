"""Measuring tempo, loudness, energy, key and sound from the audio itself."""
