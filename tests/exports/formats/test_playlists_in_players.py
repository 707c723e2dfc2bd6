"""Real players load our playlists, and must find every track, in order."""

import os
import re
import shutil
import socket
import subprocess
import tempfile
import time
from pathlib import Path
from urllib.parse import unquote

import pytest

from seqdiv_gui import Recipe, compose, export
from support import make_song

PLAIN = [" space", "Re:Stacks", "é春😀", "e\u0301 apart", "[a] + b & 100% c", "sub: folder/x, y"]
AWKWARD = [*PLAIN, "#1", "why?", "a%20b", "#sub/a#b"]
# MPD 0.23 drops the spaces at the ends of a name, however a playlist spells it.
FOR_MPD = [name for name in AWKWARD if name == name.strip()]


def needs(program):
    return pytest.mark.skipif(not shutil.which(program), reason=f"{program} is not installed")


@pytest.fixture
def home():
    """Open to all, since VLC will not run as root, and short enough for a socket's name."""
    with tempfile.TemporaryDirectory() as name:
        os.chmod(name, 0o755)
        (Path(name) / "deep/down").mkdir(parents=True)
        (Path(name) / "link").symlink_to("deep/down")
        yield Path(name).resolve()


def mix(home, names):
    for name in names:
        make_song(home / "music" / f"{name}.wav", TIT2="Two\nlines, - #")
    composition = compose(home / "music", Recipe(intra="off", k=3, method="random"))
    paths = composition.library.column("path")
    return composition, [paths.value(row) for s in composition.sessions for row in s.rows]


def output_of(*command, **options):
    done = subprocess.run(command, capture_output=True, check=True, timeout=60, **options)
    return os.fsdecode(done.stdout + done.stderr)


def mpv(playlist):
    quietly = ["--no-config", "--ao=null", "--ao-null-untimed", "--quiet"]
    output = output_of("mpv", *quietly, "--term-playing-msg=heard ${path}", playlist)
    return list(map(os.path.realpath, re.findall("^heard (.*)", output, re.MULTILINE)))


def vlc(playlist):
    quietly = ["--ignore-config", "--no-dbus", "--no-metadata-network-access", "--no-auto-preparse"]
    command = [
        "cvlc",
        *quietly,
        "-vv",
        "--play-and-exit",
        "--aout=dummy",
        "--run-time=0.3",
        playlist,
    ]
    output = output_of(*command, user="nobody" if os.geteuid() == 0 else None, cwd="/")
    _, *opened = re.findall("`file://(.*)' successfully opened", output)
    return [os.path.realpath(unquote(path, errors="surrogateescape")) for path in opened]


@needs("mpv")
@pytest.mark.parametrize(
    ("place", "paths"),
    [
        ("music/a.m3u8", "relative"),
        ("music/a.m3u", "relative"),
        ("link/a.m3u8", "relative"),
        ("a.m3u8", "absolute"),
    ],
)
def test_mpv(home, place, paths):
    composition, songs = mix(home, [*AWKWARD, os.fsdecode(b"no text \xe9")])
    export(composition, home / place, paths=paths)
    assert mpv(home / place) == songs


@needs("cvlc")
@pytest.mark.parametrize(
    ("place", "format", "paths"),
    [
        ("music/a.m3u8", "m3u8", "relative"),
        ("music/a.m3u", "m3u", "relative"),
        ("a.m3u8", "m3u8", "absolute"),
        ("music/a.m3u8", "m3u8-vlc", "relative"),
        ("deep/a.m3u8", "m3u8-vlc", "relative"),
        ("link/a.m3u8", "m3u8-vlc", "relative"),
        ("a.m3u8", "m3u8-vlc", "absolute"),
    ],
)
def test_vlc(home, place, format, paths):
    names = [*AWKWARD, os.fsdecode(b"no text \xe9")] if format == "m3u8-vlc" else PLAIN
    composition, songs = mix(home, names)
    warnings = export(composition, home / place, format, paths=paths)
    assert vlc(home / place) == songs
    assert not any("VLC" in warning for warning in warnings)


@pytest.fixture
def mpd(home):
    """Gives the songs that MPD queues from a playlist."""
    (home / "music").mkdir()
    (home / "mpd.conf").write_text(
        f'music_directory "{home}/music"\nplaylist_directory "{home}/deep"\n'
        f'db_file "{home}/db"\nbind_to_address "{home}/socket"\nzeroconf_enabled "no"\n'
        'audio_output {\ntype "null"\nname "null"\n}\n'
    )

    def queue(playlist):
        with socket.socket(socket.AF_UNIX) as connection:
            connection.settimeout(30)
            deadline = time.monotonic() + 30
            while connection.connect_ex(str(home / "socket")) and time.monotonic() < deadline:
                time.sleep(0.05)
            with connection.makefile("rw", encoding="utf-8") as stream:

                def ask(command):
                    print(command, file=stream, flush=True)
                    lines = []
                    while (line := stream.readline()) != "OK\n":
                        assert line
                        assert not line.startswith("ACK")
                        lines.append(line)
                    return "".join(lines)

                ask("update")
                while "updating_db" in ask("status"):
                    time.sleep(0.05)
                ask(f'load "{playlist}"')
                found = re.findall("^file: (.*)", ask("playlistinfo"), re.MULTILINE)
        return [str(home / "music" / name) for name in found]

    with subprocess.Popen(["mpd", "--no-daemon", "--stderr", home / "mpd.conf"]) as server:
        yield queue
        server.kill()


@needs("mpd")
@pytest.mark.parametrize("name", ["a.m3u8", "a.m3u"])
@pytest.mark.parametrize("paths", ["relative", "absolute"])
def test_mpd(home, mpd, name, paths):
    composition, songs = mix(home, FOR_MPD)
    export(composition, home / "music" / name, paths=paths)
    assert mpd(name) == songs


@needs("mpd")
def test_mpd_from_its_own_playlist_folder(home, mpd):
    composition, songs = mix(home, FOR_MPD)
    export(composition, home / "deep/a.m3u", replace_root=(str(home / "music"), ""))
    assert mpd("a") == songs
