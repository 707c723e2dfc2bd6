"""Reading of source files. A reader returns a table of text, and `load` makes it a library."""
