"""Libraries, recipes and compositions: immutable values, free of files and of Qt."""
