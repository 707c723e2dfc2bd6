"""The plots as one PNG or SVG picture."""

from functools import partial

from seqdiv_gui.errors import ExportError
from seqdiv_gui.exports.format import Format, Page
from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.plots.catalogue import drawings


def _has_plots(composition: Composition) -> bool:
    return bool(composition.intra_objective or composition.inter_objective)


def _render(page: Page, kind: str) -> bytes:
    if not _has_plots(page.composition):
        raise ExportError("There is nothing to plot. Choose a column for Intra or Inter.")
    page.progress("Drawing")
    # Pillow loads only now.
    from seqdiv_gui.plots.picture.fonts import Fonts
    from seqdiv_gui.plots.picture.layout import picture
    from seqdiv_gui.plots.picture.png import SCALE, Png
    from seqdiv_gui.plots.picture.svg import Svg

    session, fonts = page.library.domain.session.one.title(), Fonts(SCALE)
    surface = partial(Png, fonts=fonts) if kind == "png" else Svg
    data = picture(drawings(page.composition), session, fonts, surface)
    if fonts.lacking and kind == "png":
        text = "No font on this computer has the letters {example}. An SVG keeps them as text."
        page.warnings.add(text, example=fonts.lacking)
    return data


FORMATS = [
    Format(
        kind,
        "Plots",
        description,
        f".{kind}",
        partial(_render, kind=kind),
        offered=_has_plots,
        is_picture=True,
    )
    for kind, description in {
        "png": "One picture, for slides and messages.",
        "svg": "One drawing that stays sharp at any size, for papers.",
    }.items()
]
