"""SeqDiv: sequences of sets that are similar or varied within, smooth or contrasting between.

Only the names in `__all__` and the command line are offered to other programs.
"""

__version__ = "0.1.0"

__all__ = ["__version__"]
