"""The command line: one module for each command."""

WHAT_OPENS = (
    "a music folder, a table, a playlist, a player's library, a .seqdiv project,"
    " sample:songs or sample:tasks"
)
