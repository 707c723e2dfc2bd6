"""Parsing of Excel and OpenDocument files. It runs in a worker process, so it imports little."""
