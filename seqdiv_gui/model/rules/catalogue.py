"""The list of rules. Flags, `Recipe` keywords, project keys and the Add rule menu follow it."""

from collections.abc import Sequence

from seqdiv_gui.model.rules.at_most import AtMost, AtMostOverall
from seqdiv_gui.model.rules.balance import Balance
from seqdiv_gui.model.rules.first import First
from seqdiv_gui.model.rules.minutes import Minutes
from seqdiv_gui.model.rules.rule import Rule
from seqdiv_gui.model.rules.together import Together
from seqdiv_gui.model.rules.total import Total

RULES: Sequence[type[Rule]] = (Together, Minutes, Total, AtMost, AtMostOverall, Balance, First)
"""In the order in which they are applied. Groups come first, since the others count them whole."""
