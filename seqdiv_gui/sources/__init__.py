"""Files in. A reader gives a table of text, and `load` turns that into a library."""
