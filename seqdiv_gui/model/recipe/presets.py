"""The presets: pairs of aims that name roles, so that one preset serves any library."""

from dataclasses import dataclass

from seqdiv_gui.engine.problem import Goal
from seqdiv_gui.errors import RecipeError
from seqdiv_gui.model.library.columns import Dimension, Role
from seqdiv_gui.model.library.domain import MUSIC, TASKS, Domain
from seqdiv_gui.model.library.library import Library
from seqdiv_gui.model.library.overrides import unmeasured

MIN, MAX = Goal.MIN, Goal.MAX
_MADE_FROM = {Role.DECADE: Role.YEAR}
_CALLED = {**_MADE_FROM, Role.CREATED: "creation date"}


@dataclass(frozen=True)
class Preset:
    title: str
    domain: Domain
    intra: tuple[Goal, Role]
    inter: tuple[Goal, Role]

    @property
    def name(self) -> str:
        return preset_name(self.title)

    def lacks(self, library: Library) -> str:
        """Name the roles that this preset needs and the library lacks, or return an empty text."""
        roles = (role for _, role in (self.intra, self.inter) if not _serves(library, role))
        return " and ".join(_CALLED.get(role, role) for role in roles)

    def aims(self, library: Library) -> tuple[str, str]:
        return self.aim(library, "intra"), self.aim(library, "inter")

    def aim(self, library: Library, part: str) -> str:
        """Return the aim for "intra" or "inter" as a recipe writes it, or raise `RecipeError`."""
        goal, role = getattr(self, part)
        if not (column := _serves(library, role)):
            heard = {Role.TEMPO: Role.TEMPO, Role.POPULARITY: Role.LOUDNESS}.get(role)
            given = _MADE_FROM.get(role, role)
            remedy = (
                "Measure the songs, or choose another preset."
                if heard and unmeasured(library, heard).any()
                else f"Choose your own columns, or say which holds it (--role 'COLUMN={given}')."
            )
            lack = f"{self.lacks(library)}, which no {library.domain.item} here has"
            raise RecipeError(f"{self.title} needs {lack}. {remedy}", "preset")
        return f"{goal}:{column.name}"


def preset_name(text: str) -> str:
    """Turn a title such as "Long drive" into its name, `long-drive`."""
    return "-".join(text.lower().translate(str.maketrans(",-_", "   ")).split())


def _serves(library: Library, role: Role) -> Dimension | None:
    """Return the column with this role, if items can be compared on it."""
    column = library.by_role(role)
    return column if isinstance(column, Dimension) and not column.missing.all() else None


PRESETS = {
    preset.name: preset
    for preset in (
        Preset("Long drive", MUSIC, (MAX, Role.TEMPO), (MIN, Role.POPULARITY)),
        Preset("Theme party", MUSIC, (MIN, Role.DECADE), (MAX, Role.GENRE)),
        Preset("Sunday morning", MUSIC, (MAX, Role.POPULARITY), (MAX, Role.GENRE)),
        Preset("Learn music", MUSIC, (MAX, Role.GENRE), (MAX, Role.TEMPO)),
        Preset("Artist sets", MUSIC, (MIN, Role.ARTIST), (MIN, Role.TEMPO)),
        Preset("One skill at a time", TASKS, (MIN, Role.SKILL), (MAX, Role.REWARD)),
        Preset("Mixed skills, even pay", TASKS, (MAX, Role.SKILL), (MIN, Role.REWARD)),
        Preset("Steady work", TASKS, (MIN, Role.CREATED), (MIN, Role.SKILL)),
        Preset("Most variety", TASKS, (MAX, Role.DURATION), (MAX, Role.SKILL)),
    )
}
