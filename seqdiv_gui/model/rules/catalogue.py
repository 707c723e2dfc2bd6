"""The list of rules. Flags, `Recipe` keywords, project keys and the Add rule menu follow it."""

from seqdiv_gui.model.rules.at_most import AtMost
from seqdiv_gui.model.rules.rule import Rule

RULES: list[type[Rule]] = [AtMost]
