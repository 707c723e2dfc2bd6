"""Builds sessions directly, without a search. These are also the search's starting points."""
