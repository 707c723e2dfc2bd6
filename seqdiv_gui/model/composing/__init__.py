"""Turns a library and a recipe into a composition, by way of the engine."""
