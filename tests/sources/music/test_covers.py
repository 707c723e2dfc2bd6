import base64
import shutil

import mutagen
import pytest
from mutagen import apev2, asf, flac, id3, mp4

from seqdiv_gui.sources.music.covers import covers_of

FRONT, BACK = b"the front", b"the back"


def block(kind, data):
    picture = flac.Picture()
    picture.type, picture.data = kind, data
    return picture


def add_covers(song):
    for kind, data in ((4, BACK), (3, FRONT)):
        if isinstance(song, flac.FLAC):
            song.add_picture(block(kind, data))
        elif isinstance(song.tags, id3.ID3):
            song.tags.add(id3.APIC(type=kind, desc=str(kind), data=data))
        elif isinstance(song, mp4.MP4):
            song["covr"] = [mp4.MP4Cover(data), *song.get("covr", [])]
        elif isinstance(song.tags, apev2.APEv2):
            name = "Cover Art (Front)" if data is FRONT else "Cover Art (Back)"
            song[name] = apev2.APEValue(b"a.png\0" + data, apev2.BINARY)
        elif isinstance(song, asf.ASF):
            texts = "image/png\0\0".encode("utf-16-le")
            value = asf.ASFByteArrayAttribute(
                bytes([kind]) + len(data).to_bytes(4, "little") + texts + data
            )
            song["WM/Picture"] = [*song.get("WM/Picture", []), value]
        else:
            text = base64.b64encode(block(kind, data).write()).decode()
            song["metadata_block_picture"] = [*song.get("metadata_block_picture", []), text]
    song.save()


@pytest.mark.parametrize("suffix", ["mp3", "flac", "ogg", "opus", "m4a", "ape", "wma"])
def test_the_front_cover_comes_first_in_every_kind_of_tag(real_data, tmp_path, suffix):
    path = shutil.copyfile(real_data / f"audio/mediafile/full.{suffix}", tmp_path / f"a.{suffix}")
    add_covers(mutagen.File(path))
    (tmp_path / "Cover.JPG").write_bytes(b"the folder's")
    assert list(covers_of(str(path))) == [FRONT, BACK, b"the folder's"]


def test_a_damaged_or_absent_song_has_no_cover(write, tmp_path):
    assert list(covers_of(str(write(b"ID3\4\0\0\x7f\x7f\x7f\x7fAPIC", "a.mp3")))) == []
    assert list(covers_of(str(tmp_path / "gone.mp3"))) == []
