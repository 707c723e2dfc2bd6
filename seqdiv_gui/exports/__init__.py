"""Renders a composition in each export format. `workflows` puts the result on disk."""
