from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image, ImageColor

from seqdiv_gui import Recipe, compose, export
from seqdiv_gui.plots.drawing import BLUE, GREEN, ORANGE, Drawing, Line
from seqdiv_gui.plots.picture import fonts
from seqdiv_gui.plots.picture.layout import picture
from seqdiv_gui.plots.picture.svg import Svg


def test_a_users_labels_stay_text_in_an_svg(table, tmp_path):
    labels = ["<b>R&B</b>", "$\\frac$", "_春"]
    library = table("skill,reward\n" + "".join(f"{label},{len(label)}\n" for label in labels * 2))
    composition = compose(library, Recipe(intra="min:skill", inter="max:reward", k=3))
    assert export(composition, tmp_path / "a.svg") == ()
    texts = set(ElementTree.parse(tmp_path / "a.svg").getroot().itertext())
    assert {*labels, "Mean reward, batch by batch"} <= texts


@pytest.mark.parametrize("cell", ["7", "19{:02}-05-01", "{}e-200", "{}e130", "1{:015}", "{}:30"])
def test_a_png_shows_items_means_and_variances(table, tmp_path, cell):
    library = table("x\n" + "".join(cell.format(n) + "\n" for n in range(30)))
    export(compose(library, Recipe(intra="max:x", inter="max:x")), tmp_path / "a.png")
    pixels = np.array(Image.open(tmp_path / "a.png"))[:, :1200]  # without the key
    for colour in (BLUE, GREEN, ORANGE):
        assert (pixels == ImageColor.getrgb(colour)).all(axis=2).sum() > 50


def test_letters_without_a_font_are_reported(table, tmp_path):
    library = table("skill\n" + "a\U0003134a\nb\n" * 2)
    (warning,) = export(compose(library, Recipe(intra="min:skill")), tmp_path / "a.png")
    assert "has the letters \U0003134a" in warning


def test_a_computer_without_fonts_still_writes_accents_greek_and_cyrillic(
    table, tmp_path, monkeypatch
):
    monkeypatch.setattr(fonts, "_FOLDERS", ())
    library = table("skill\n" + "\n".join(["Beyoncé", "μουσική", "музыка", "春", ""]) * 2)
    (warning,) = export(compose(library, Recipe(intra="min:skill")), tmp_path / "a.png")
    assert "has the letters 春." in warning


def test_a_long_heading_is_cut_before_it_reaches_the_score(table, tmp_path):
    name = "W" * 100
    library = table(f"{name}\n" + "1\n2\n3\n4\n")
    export(compose(library, Recipe(intra=f"min:{name}", k=2)), tmp_path / "a.svg")
    heading = next(
        t for t in ElementTree.parse(tmp_path / "a.svg").getroot().itertext() if "W" in t
    )
    assert heading.endswith("W…")
    assert fonts.Fonts(1).width(heading) < 600


@pytest.mark.parametrize(("dashed", "pieces"), [(False, 2), (True, 2 * 23)])
def test_a_line_is_broken_at_its_gaps_and_between_its_dashes(dashed, pieces):
    line = Line(np.arange(5), np.array([1, 1, np.nan, 1, 1]), GREEN, 1, dashed)
    drawing = Drawing("", [line], (0, 2), x_range=(0, 4))
    root = ElementTree.fromstring(picture({"Means": drawing}, "", fonts.Fonts(1), Svg))
    assert len(root.findall(f"*[@stroke='{GREEN}']")) == pieces
