"""A composed sequence, with its scores, titles and edits."""
