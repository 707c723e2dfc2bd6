"""The list of rules. Flags, `Recipe` keywords, project keys and the Add rule menu follow it."""

from collections.abc import Sequence

from seqdiv_gui.model.rules.at_most import AtMost, AtMostOverall
from seqdiv_gui.model.rules.balance import Balance
from seqdiv_gui.model.rules.checks import Checks
from seqdiv_gui.model.rules.copies import Copies
from seqdiv_gui.model.rules.first import First
from seqdiv_gui.model.rules.minutes import Minutes
from seqdiv_gui.model.rules.rule import Rule
from seqdiv_gui.model.rules.together import Together
from seqdiv_gui.model.rules.total import Total
from seqdiv_gui.model.rules.workers import Workers

RULES: Sequence[type[Rule]] = (
    Together,
    Workers,
    Copies,
    Checks,
    Minutes,
    Total,
    AtMost,
    AtMostOverall,
    Balance,
    First,
)
"""The rules in the order of application. Groups and workers come first, as the others use them."""
