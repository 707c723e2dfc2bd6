from xml.etree import ElementTree

import pytest
from matplotlib import colors, image

from seqdiv_gui import Recipe, compose, export
from seqdiv_gui.plots.drawing import BLUE, GREEN, ORANGE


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
    pixels = image.imread(tmp_path / "a.png")[:, :1200, :3]  # without the key
    for colour in (BLUE, GREEN, ORANGE):
        assert (abs(pixels - colors.to_rgb(colour)) < 0.01).all(axis=2).sum() > 50


def test_letters_without_a_font_are_reported(table, tmp_path):
    library = table("skill\n" + "a\U0003134a\nb\n" * 2)
    (warning,) = export(compose(library, Recipe(intra="min:skill")), tmp_path / "a.png")
    assert "has the letters \U0003134a" in warning
