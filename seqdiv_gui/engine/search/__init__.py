"""The method `best`: good starts, improved by annealing many swaps at a time."""
