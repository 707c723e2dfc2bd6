"""The library: its drawer, the table of all data, and the means to correct the reading."""
