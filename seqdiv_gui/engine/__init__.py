"""The mathematics: arrays in, index arrays out. It knows nothing of songs, tasks or files."""
