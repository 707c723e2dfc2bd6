import shutil
import sys
from itertools import chain, product

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

import seqdiv_gui.ui.player
from person import LEFT
from seqdiv_gui import load
from seqdiv_gui.plots.catalogue import drawings
from seqdiv_gui.sources.audio import analysis
from seqdiv_gui.workflows import typed_tempos
from sounds import drums, piece, record, tone, unruly_decoder
from support import entries, rows_of, values


@pytest.fixture
def music(tmp_path):
    for number in range(4):
        record(tmp_path / f"music/{number}.wav", drums(100 + 10 * number, 6, 0.1 * (number + 1)))
    return tmp_path / "music"


def test_a_folder_without_tags_goes_through_long_drive(person, real_data, tmp_path):
    (music := tmp_path / "music").mkdir()
    for path in sorted((real_data / "tempo").glob("*.opus"))[:12]:
        shutil.copy(path, music)
    person.drop_files(music)
    person.goal("Long drive")
    person.wait()
    assert person.sees("12 songs have no tempo or no loudness. SeqDiv can measure them")
    person.click("Measure")
    person.wait()
    assert person.sees("Measured 12 songs")
    assert "Long drive" in person.chips()
    assert person.picker("Inter").currentText() == "loudness"
    assert person.picker("Inter").findText("popularity", Qt.MatchFlag.MatchContains) == -1
    person.export("drive")
    assert len(entries(music / "drive.m3u8")) == len(person.composition.solution.items) >= 9
    person.click("Undo")
    assert not person.composition.library.column("tempo").missing.all()


def test_a_folder_that_gives_no_aim_is_offered_measuring_and_then_gets_aims(person, music):
    person.open(music)
    assert person.sees("4 songs have no energy. SeqDiv can measure them")
    person.click("Measure")
    person.wait()
    recipe = person.composition.recipe
    assert (recipe.intra, recipe.inter) == ("min:sound", "rise:energy")


def test_choosing_sound_offers_measuring_and_then_composes_by_it(person, tmp_path):
    for style, number in product(("busy", "calm"), range(10)):
        record(tmp_path / f"music/{number} {style}.wav", piece(style, number), layout="mono")
    person.open(tmp_path / "music")
    person.choose("Intra column", "sound")
    person.wait()
    assert person.sees("20 songs have no value for sound. SeqDiv can measure them")
    person.click("Measure")
    person.wait()
    assert person.named("Intra column").currentText() == "sound"
    assert [len({row % 2 for row in rows}) for rows in rows_of(person.composition)] == [1, 1]
    assert drawings(person.composition)["Contents"].heading.startswith("Sound (main axis)")


def test_measuring_keeps_the_edits_made_meanwhile_and_the_library_tells_the_origin(person, music):
    record(music / "tone.wav", tone())
    person.open(music)
    person.window.sound.measuring.start.trigger()
    person.drag(person.sessions, 1, person.sessions, 4)
    edited = rows_of(person.composition)
    person.wait()
    assert (rows_of(person.composition), person.sees("No clear beat was heard in 1")) == (
        edited,
        True,
    )
    person.click("All data")
    model = person.window.bench.library.table.model()
    assert [model.index(line, 6).data() for line in (0, 4)] == ["measured  100", "none heard"]


def test_a_corrected_tempo_is_kept_without_a_project_until_it_is_undone(person, music):
    load(music, analyze=True)
    person.open(music)
    person.select(person.sessions, 1)
    (row,) = person.sessions.selection().places.rows
    measured = values(person.composition.library, "tempo")[row]
    person.keys("Ctrl+Shift+H")
    assert values(load(music), "tempo")[row] == measured / 2
    person.keys("Ctrl+Shift+D")
    person.keys("Ctrl+Shift+D")
    assert values(person.composition.library, "tempo")[row] == 2 * measured

    def type_it(dialog):
        person.type(person.named("Tempo", dialog), "93")
        dialog.ok.click()

    person.in_dialog(lambda: person.keys("Ctrl+B"), type_it)
    assert values(load(music), "tempo")[row] == 93
    for _ in range(4):
        person.click("Undo")
    assert values(load(music), "tempo")[row] == measured


def test_only_a_tempo_step_changes_the_remembered_tempos(person, music):
    person.open(music)
    typed_tempos.remember({str(music / "0.wav"): 55})
    person.menu("Refresh")
    person.click("Undo")
    assert values(load(music), "tempo")[0] == 55


def test_next_goes_on_after_the_playing_song_is_removed(person, music, loudspeaker):
    person.open(music)
    second = rows_of(person.composition)[0][1]
    person.select(person.sessions, 1)
    for key in ("Space", "Del", "Ctrl+Shift+Space"):
        person.keys(key)
    assert person.window.sound.bar.place.row == second


def test_stopping_keeps_what_was_measured_and_offers_the_rest(person, music, monkeypatch):
    record(music / "hang.wav", tone(seconds=1))
    monkeypatch.setattr(analysis, "measure", unruly_decoder)
    person.open(music)
    person.window.sound.measuring.start.trigger()
    person.qtbot.waitUntil(lambda: person.sees("Measuring 4 of 5"), timeout=20_000)
    person.click("Stop measuring")
    assert person.sees("Measured 4 songs. 1 more")
    assert values(person.composition.library, "tempo") == [100] * 4 + [None]


def test_the_preview_follows_the_sequence_across_channels(person, music, loudspeaker):
    person.open(music)
    person.type(person.field("Channels (k)"), "2")
    person.type(person.field("Songs in each (l)"), "2")
    person.wait()
    bar, order = person.window.sound.bar, list(chain(*rows_of(person.composition)))
    assert person.sees("Nothing is playing")
    person.select(person.sessions, 2)
    person.keys("Space")
    person.qtbot.waitUntil(lambda: bar.player.position() > 0)
    assert (bar.isVisible(), bar.place.row) == (True, order[1])
    person.keys("Space")
    assert not bar.player.isPlaying()

    person.click("Play the previous song")
    assert bar.place.row == order[0]
    for _ in range(2):
        person.click("Play the next song")
    assert (bar.place.row, person.sees("channel 2", bar)) == (order[2], True)
    seek = person.named("Position")
    person.qtbot.waitUntil(lambda: seek.maximum() == 6000 and bar.player.isPlaying())
    QTest.keyClick(seek, Qt.Key.Key_Right)
    person.qtbot.waitUntil(
        lambda: bar.place.row == order[3], timeout=4000
    )  # 5 s on, and to its end
    person.click("Play the next song")
    assert bar.place is None

    for click in (QTest.mouseClick, QTest.mouseDClick):
        click(person.sessions.viewport(), LEFT, pos=person.point(person.sessions, 1))
    assert bar.place.row == order[0]


@pytest.mark.parametrize(
    ("trouble", "message"),
    [("device", "no sound device"), ("libraries", "needs Qt Multimedia"), ("file", "no file")],
)
def test_only_the_preview_is_lost(person, music, loudspeaker, monkeypatch, trouble, message):
    person.open(music)
    if trouble == "device":
        monkeypatch.setattr(loudspeaker, "has_device", lambda: False)
    elif trouble == "libraries":
        monkeypatch.delattr(seqdiv_gui.ui.player, "media")
        monkeypatch.setitem(sys.modules, loudspeaker.__name__, None)
    else:
        shutil.rmtree(music)
    person.select(person.sessions, 1)
    person.keys("Space")
    assert (person.sees(message), person.window.sound.bar.place) == (True, None)
    person.keys("Del")
    assert len(person.composition.unused) == 1
