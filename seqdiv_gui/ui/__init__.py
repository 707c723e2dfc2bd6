"""The window: the only part that imports Qt."""

import PySide6  # noqa: F401 - before pyqtgraph, which takes whichever binding is loaded
