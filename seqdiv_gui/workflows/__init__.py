"""What every front does with files: open a source or a project, save, and export."""
