"""Writes the two sample tables. Every name and figure in them is made up."""

import csv
from collections.abc import Iterable, Iterator
from datetime import date, timedelta
from itertools import product
from pathlib import Path
from random import Random

Row = dict[str, object]

# Typical tempo, its spread, energy, seconds, and the first year.
GENRES = {
    "rock": (128, 16, 75, 245, 1966),
    "pop": (116, 13, 68, 210, 1962),
    "jazz": (104, 26, 36, 340, 1958),
    "hip hop": (92, 8, 66, 225, 1986),
    "house": (125, 3, 82, 365, 1988),
    "folk": (100, 17, 28, 215, 1962),
    "reggae": (78, 7, 52, 240, 1971),
    "punk": (168, 14, 92, 150, 1977),
}
DANCEABILITY = dict(zip(GENRES, (50, 68, 45, 74, 78, 42, 72, 44), strict=True))
# By row.
VERSIONS = {
    134: " - 2021 Remaster",
    149: " (Live)",
    194: " (Club Remix)",
    269: "",
    329: " (Acoustic)",
}
ODDITIES: dict[int, Row] = {
    172: {"title": "Late For The Ferry (Skit)", "duration": "0:41"},
    314: {"title": "All Night On The Rooftop (Continuous Mix)", "duration": "58:12"},
    382: {"title": "Christmas At The Station"},
}
# Typical reward and seconds, and what is asked about what.
SKILLS = {
    "image labelling": (
        0.08,
        45,
        "Draw a box around each {}",
        "bicycle,street sign,bird,shop front",
    ),
    "transcription": (0.60, 330, "Transcribe a short {}", "voicemail,lecture clip,radio advert"),
    "sentiment": (0.05, 25, "Rate the tone of a {} review", "hotel,film,restaurant,phone"),
    "translation": (0.90, 420, "Translate a {} into Spanish", "menu,safety notice,product page"),
    "data entry": (0.20, 130, "Type in the fields of a {}", "receipt,parcel label,timetable"),
    "web research": (0.45, 270, "Find the opening hours of a {}", "museum,pharmacy,library"),
}
QUALITIES = (
    "Amber Borrowed Copper Distant Electric Faded Gentle Hollow Idle Lucky Midnight Narrow Northern"
    " Paper Painted Quiet Restless Salty Second Silver Slow Sunken Tangled Velvet Winter Yellow"
)
THINGS = (
    "Avenue Balcony Compass Daylight Engine Ferry Garden Harbour Island Kite Ladder Lantern Letter"
    " Meadow Mirror Orchard Parade Postcard Radio Rooftop Signal Station Thunder Tide Window"
    " Valley Weather Carousel Staircase Telescope"
)
BANDS = "The {} {} Band,{} {} Society,{} {} Club,{} {} Trio"


def songs(random: Random) -> Iterator[Row]:
    names = list(product(QUALITIES.split(), THINGS.split()))
    random.shuffle(names)
    for genre, (tempo, spread, energy, seconds, since) in list(GENRES.items()) * 5:
        artist = random.choice(BANDS.split(",")).format(*names.pop())
        year, fame = random.randint(since, 2018), random.randint(25, 80)
        for length in (7, 8):
            album, year = " ".join(names.pop()), year + random.randint(1, 3)
            for _ in range(length):
                minutes, second = divmod(round(seconds * random.lognormvariate(0, 0.18)), 60)
                drive = min(max(round(random.gauss(energy, 9)), 1), 100)
                yield {
                    "title": " ".join(names.pop()),
                    "artist": artist,
                    "album": album,
                    "genre": genre,
                    "year": year,
                    # A few are missing, as in any real library.
                    "tempo": round(random.gauss(tempo, spread)) if random.random() > 0.01 else "",
                    "duration": f"{minutes}:{second:02}",
                    "popularity": min(max(round(random.gauss(fame, 11)), 1), 100),
                    "energy": drive,
                    "loudness": round(random.gauss(drive / 9 - 18 + (year - 1990) / 20, 1), 1),
                }


def with_clutter(songs: Iterable[Row], random: Random) -> list[Row]:
    """Add a key and a danceability, and turn a few songs into what every real library has."""
    table = list(songs)
    for song in table:
        song["key"] = f"{random.randint(1, 12)}{random.choice('AB')}"
        song["danceability"] = min(round(random.gauss(DANCEABILITY[str(song["genre"])], 9)), 100)
    for row, suffix in VERSIONS.items():
        # The last song of an artist's second album becomes their first song again.
        original = table[row - 14]
        table[row] |= {name: original[name] for name in ("tempo", "key", "duration")}
        table[row]["title"] = f"{original['title']}{suffix}"
    for row, changes in ODDITIES.items():
        table[row] |= changes
    return table


def tasks(random: Random) -> Iterator[Row]:
    for number in range(1, 301):
        skill = random.choices(list(SKILLS), weights=[7, 4, 6, 3, 6, 4])[0]
        reward, seconds, request, subjects = SKILLS[skill]
        effort = random.lognormvariate(0, 0.3)
        yield {
            "id": f"T{number:03}",
            "title": f"{request.format(random.choice(subjects.split(',')))} ({number})",
            "skill": skill,
            "reward": f"{max(reward * effort * random.uniform(0.85, 1.15), 0.02):.2f}",
            "duration": round(seconds * effort),
            "difficulty": min(max(round(random.gauss(3 * effort, 0.7)), 1), 5),
            "created": date(2025, 3, 3) + timedelta(days=number // 6),
        }


def write(name: str, rows: Iterable[Row]) -> None:
    table = list(rows)
    path = Path(__file__).with_name("samples") / f"{name}.csv"
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, table[0], lineterminator="\n")
        writer.writeheader()
        writer.writerows(table)


if __name__ == "__main__":
    write("songs", with_clutter(songs(Random(1)), Random(2)))
    write("tasks", tasks(Random(1)))
