"""The plots as one PNG or SVG picture."""

from functools import partial

from seqdiv_gui.errors import ExportError
from seqdiv_gui.exports.format import Format, Page
from seqdiv_gui.model.composition.composition import Composition
from seqdiv_gui.plots.catalogue import drawings


def _has_plots(composition: Composition) -> bool:
    return bool(composition.within or composition.between)


def _render(page: Page, kind: str) -> bytes:
    if not _has_plots(page.composition):
        raise ExportError("There is nothing to plot. Choose a column for Intra or Inter.")
    page.progress("Drawing")
    from seqdiv_gui.plots.picture import picture  # matplotlib loads only now

    session = page.library.domain.session.one.title()
    data, lacking = picture(drawings(page.composition), session, kind)
    if lacking and kind == "png":
        text = "No font on this computer has the letters {example}. An SVG keeps them as text."
        page.warnings.add(text, example=lacking)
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
