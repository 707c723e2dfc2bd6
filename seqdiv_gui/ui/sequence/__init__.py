"""The editable lists of sessions and of what is left over.

They look like trees but are flat tables. `QTreeView` asks a Python model about every open row
after each change, while `QTableView` asks only about those on screen.
"""
