"""What every front does with files: it opens sources or a project, and writes the result."""
