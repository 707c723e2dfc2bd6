from seqdiv_gui import Recipe, compose
from seqdiv_gui.model.composition import edits


def test_sessions_name_themselves(table):
    lines = "".join(
        f"t{n},a{n},{genre},{year + n}\n"
        for genre, year in (("rock", 1971), ("jazz", 1990))
        for n in range(4)
    )
    library = table("title,artist,genre,year\n" + lines)
    composition = compose(library, Recipe(intra="min:decade", inter="max:genre", k=2))
    assert {composition.title(0), composition.title(1)} == {"1970s · rock", "1990s · jazz"}
    assert edits.add_session(composition, 2).title(2) == "Channel 3"
    mixed = compose(library, Recipe(intra="max:genre", k=1))
    assert sorted(mixed.title(0).split(", ")) == ["jazz", "rock"]
