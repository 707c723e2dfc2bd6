"""The recipe's rules as chips: what each says, what a click on it does, and whether it holds."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import partial
from pathlib import PurePath
from typing import NamedTuple

from PySide6.QtCore import Signal

from seqdiv_gui.engine.methods import METHODS
from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.model.composition.validation import BrokenRule
from seqdiv_gui.model.library.domain import TASKS
from seqdiv_gui.model.library.filters import example_in_words, filter_in_words
from seqdiv_gui.model.recipe.recipe import NEVER_USE, Recipe
from seqdiv_gui.model.rules.balance import Balance
from seqdiv_gui.model.rules.catalogue import RULES
from seqdiv_gui.model.rules.house import HOUSE_RULES
from seqdiv_gui.model.rules.rule import Condition
from seqdiv_gui.ui.recipe.controls import RuleText
from seqdiv_gui.ui.widgets.chips import Chip, Flow
from seqdiv_gui.util.text import Noun, examples

_RATINGS = Noun("rating", "ratings")


class ChipSpec(NamedTuple):
    text: str
    click: Mapping[str, object] | str
    """The fields of the recipe that a click changes, or else the name of what it opens."""
    hint: str = ""
    is_on: bool = True
    fault: str = ""
    """Where the rule is broken, if it is."""


TASTE, NEVER_USED, FAULT = "taste", "never used", "fault"


class ChipRow(Flow):
    """A chip for each `ChipSpec`, followed by one permanent chip."""

    chosen = Signal(object)
    opened = Signal(str)

    def __init__(self, last: Chip) -> None:
        super().__init__()
        self._last, self._specs = last, list[ChipSpec]()
        self.set_chips([last])

    def display(self, specs: list[ChipSpec]) -> None:
        if specs != self._specs:
            self._specs = specs
            self.set_chips([*map(self._chip, specs), self._last])

    def _chip(self, spec: ChipSpec) -> Chip:
        if isinstance(spec.click, str):
            verb, chip = "Show", Chip("", partial(self.opened.emit, spec.click), "chevron-right")
        else:
            verb, icon_name = ("Remove", "x") if spec.is_on else ("Switch on", "plus")
            chip = Chip("", partial(self.chosen.emit, spec.click), icon_name)
        chip.set_caption(spec.text, spec.fault)
        chip.setChecked(spec.is_on)
        chip.setAccessibleName(f"{verb} {chip.caption}")
        chip.set_hint(spec.hint or spec.text)
        return chip


def with_fault(spec: ChipSpec, rule: Condition | None, faults: Sequence[BrokenRule]) -> ChipSpec:
    """Return the spec with the sessions in which its rule is broken, if it is."""
    for broken in faults:
        if broken.rule is rule:
            session, numbers = broken.rule.library.domain.session, [n + 1 for n in broken.sessions]
            where = (
                f"{session} {examples(numbers)}"
                if len(numbers) < 3
                else session.count(len(numbers))
            )
            return spec._replace(hint=broken.message, fault=where if numbers else "overall")
    return spec


def rule_chips(
    recipe: Recipe,
    composition: Composition,
    faults: Sequence[BrokenRule],
    shown_elsewhere: Collection[RuleText],
    preference_label: str,
) -> list[ChipSpec]:
    """Return the chips of a recipe, which may be newer than the composition's.

    `prefers` is a goal's short name for the recipe's preferences, which then share one chip.
    """
    parsed = composition.parsed
    chips = list[tuple[ChipSpec, Condition | None]]()
    chips += [(spec, None) for spec in _pool_chips(recipe, composition, preference_label)]
    for kind in RULES:
        for text in recipe.texts_of(kind):
            if (kind, text) not in shown_elsewhere:
                rule = parsed.given_rules.get((kind, text))
                words = (
                    rule.describe()
                    if rule
                    else kind.title.format(session=parsed.library.domain.session)
                )
                others = [other for other in recipe.texts_of(kind) if other != text]
                chips.append((ChipSpec(words, kind.fields(others)), rule))
    lifted = {kind.name for kind in HOUSE_RULES if recipe.allows(kind.name)}
    for house_rule in parsed.possible_house_rules:
        toggled = {"allow": sorted(lifted ^ {house_rule.name})}
        is_on = house_rule.name not in lifted
        chips.append((ChipSpec(house_rule.title, toggled, house_rule.text, is_on), house_rule))
    if recipe.method != Recipe.method:  # Compare can set it, and it must not then be forgotten
        method = f"Method: {METHODS[recipe.method].title}"
        chips.append((ChipSpec(method, {"method": Recipe.method}), None))
    # A rule that has another control, or none, gets a chip only while it is broken.
    with_chips = [rule for _, rule in chips]
    for broken in faults:
        is_in_balance_row = isinstance(broken.rule, Balance) and parsed.library.domain is TASKS
        if broken.rule not in with_chips and not is_in_balance_row:
            chips.append((ChipSpec(broken.rule.describe(), FAULT), broken.rule))
    return [with_fault(spec, rule, faults) for spec, rule in chips]


def _pool_chips(recipe: Recipe, composition: Composition, prefers: str) -> Iterator[ChipSpec]:
    library = composition.library

    def without(field: str, text: str) -> dict[str, Sequence[str]]:
        return {field: [other for other in getattr(recipe, field) if other != text]}

    for text in recipe.where:
        yield ChipSpec(f"Only if {filter_in_words(library, text)}", without("where", text))
    for text in recipe.like:
        yield ChipSpec(f"Like {example_in_words(library, text)}", without("like", text))
    preferences = {text: f"Better if {filter_in_words(library, text)}" for text in recipe.prefer}
    if prefers:
        yield ChipSpec(prefers.capitalize(), {"prefer": ()}, "\n".join(preferences.values()))
    else:
        yield from (ChipSpec(words, without("prefer", text)) for text, words in preferences.items())
    for name in recipe.exclude:
        if name == NEVER_USE:
            count = library.domain.item.count(len(library.listed_in.get(name, ())))
            yield ChipSpec(f"Never use {count}", NEVER_USED)
        else:
            yield ChipSpec(f"None from {PurePath(name).name}", without("exclude", name), name)
    if library.ratings:
        yield ChipSpec(f"Taste: {_RATINGS.count(len(library.ratings))}", TASTE)
