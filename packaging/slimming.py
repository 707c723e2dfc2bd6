"""Says what the bundle leaves out, and makes the libraries that stay smaller.

`check.py` tries every path of the program that needs one of the parts that stay.
"""

import pkgutil
import re
import struct
from collections.abc import Iterable, Iterator
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

File = tuple[str, str, str]
"""An entry of PyInstaller's: the path in the bundle, the file to copy there, and its type."""

# SeqDiv uses one name from each of these packages. Their own __init__.py would import most of
# SciPy, and with it a second OpenBLAS.
SHORT_INITS = {
    "scipy.spatial": "from ._kdtree import KDTree\n",
    "scipy.sparse.csgraph": "from ._traversal import connected_components\n",
}
_KEPT_OF = {
    "scipy.spatial": ["_kdtree", "_ckdtree"],
    "scipy.sparse.csgraph": ["_traversal", "_tools", "_validation"],
}
SCIPY_MODULES = [f"{package}.{name}" for package, names in _KEPT_OF.items() for name in names]

_UNUSED_MODULES = """
    _hashlib _ssl pydoc_data readline setuptools tkinter
    PIL._avif PIL._imagingcms PIL._imagingtk PIL._webp
    PySide6.QtConcurrent PySide6.QtDBus PySide6.QtMultimediaWidgets PySide6.QtTest
    pyqtgraph.examples pyqtgraph.opengl scipy.sparse.linalg
"""
# PyInstaller takes every Qt plugin and all that it links to. Qt Quick looks unused too, but the
# player's FFmpeg plugin links to it.
_UNUSED_FILES = re.compile(
    r"""(?ix)
    virtualkeyboard | translations | sboms | opengl32sw
    | eglfs | egldevice | linuxfb | vkkhr | qvnc | minimalegl | libgbm  # for bare hardware
    | plugins/(generic|tls|networkinformation)/ | imageformats/.*(tiff|tga|wbmp|pdf)
    # The GTK theme would bring this computer's GTK, which need not suit the next one's modules.
    | libqgtk | ^lib(g[td]k|atk|cairo|pango|pixman|thai|datrie|gio|gobject|gmodule|mount|blkid)
    | ^scipy\.libs/.*openblas  # Windows' hook takes it whether or not it is needed
    """
)


def unused_modules() -> list[str]:
    scipy = [
        f"scipy.{module.name}"
        for module in _modules_of("scipy")
        if module.ispkg and module.name not in ("sparse", "spatial") and module.name[0] != "_"
    ]
    for package, kept in _KEPT_OF.items():
        scipy += [f"{package}.{m.name}" for m in _modules_of(package) if m.name not in kept]
    return [*_UNUSED_MODULES.split(), *scipy]


def _modules_of(package: str) -> Iterator[pkgutil.ModuleInfo]:
    return pkgutil.iter_modules(import_module(package).__path__)


def slimmed(files: Iterable[File], scratch: Path) -> list[File]:
    """Return the files that the bundle needs. Any smaller copies are written into `scratch`."""
    inits = {f"{name.replace('.', '/')}/__init__.py": text for name, text in SHORT_INITS.items()}
    kept = []
    for target, source, kind in files:
        name, content = Path(target).as_posix(), None
        if _UNUSED_FILES.search(name):
            continue
        if name in inits:
            content = inits[name].encode()
        # Qt's libraries are small already, and it reads its plugins' sections.
        elif kind in ("BINARY", "EXTENSION") and not name.startswith("PySide6/Qt/"):
            content = loadable_part(Path(source).read_bytes())
        if content:
            (copy := scratch / target).parent.mkdir(parents=True, exist_ok=True)
            copy.write_bytes(content)
            source = str(copy)
        kept.append((target, source, kind))
    return kept


class _Segment(NamedTuple):
    """A program header of a 64-bit ELF file."""

    type: int
    flags: int
    offset: int
    address: int
    physical_address: int
    file_size: int
    memory_size: int
    alignment: int


_SEGMENT, _LOAD = struct.Struct("<IIQQQQQQ"), 1
_LARGEST_PAGE = 2**16


def loadable_part(library: bytes) -> bytes | None:
    """Return a Linux library with only the segments that are loaded, or None for another file.

    That drops its symbols and debug data, and the padding of libraries that were linked for
    2 MB pages. `strip` leaves the padding, and can break the patched libraries of a wheel.
    """
    if not library.startswith(b"\x7fELF\x02\x01"):
        return None
    table, count = struct.unpack_from("<Q16xH", library, 32)
    headers = library[table : table + count * _SEGMENT.size]
    segments = [_Segment(*fields) for fields in _SEGMENT.iter_unpack(headers)]

    # A segment may move in the file by whole pages only.
    result, shift, shifts = bytearray(), 0, dict[range, int]()
    for load in sorted((s for s in segments if s.type == _LOAD), key=lambda s: s.offset):
        shift = max(shift, (load.offset - len(result)) // _LARGEST_PAGE * _LARGEST_PAGE)
        start, end = load.offset, load.offset + load.file_size
        result = result.ljust(end - shift, b"\0")
        result[start - shift : end - shift] = library[start:end]
        shifts[range(start, end + 1)] = shift

    def moved(offset: int) -> int:
        return offset - next((by for part, by in shifts.items() if offset in part), 0)

    if not any(table in part and table + len(headers) in part for part in shifts):
        return None
    for index, segment in enumerate(segments):
        alignment = min(segment.alignment, _LARGEST_PAGE)
        new = segment._replace(offset=moved(segment.offset), alignment=alignment)
        _SEGMENT.pack_into(result, moved(table) + index * _SEGMENT.size, *new)
    struct.pack_into("<QQ", result, 32, moved(table), 0)  # the two tables: there are no sections
    struct.pack_into("<HH", result, 60, 0, 0)  # their count, and the index of their names
    return bytes(result)
