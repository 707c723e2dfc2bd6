"""The rules that a recipe can impose. Each is one file, listed in `catalogue.py`."""
