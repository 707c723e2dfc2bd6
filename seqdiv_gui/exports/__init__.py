"""Files out. A format renders text, and `export` puts it safely on disk."""
