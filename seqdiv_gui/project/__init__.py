"""The saved project: a ZIP file of JSON, described in docs/projects.md."""
