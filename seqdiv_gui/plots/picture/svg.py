"""The surface that becomes an SVG file, in which text stays text."""

import re
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from seqdiv_gui.plots.picture.fonts import TEXT_SIZE
from seqdiv_gui.plots.picture.layout import Anchor
from seqdiv_gui.util.arrays import Floats

_ROUND = {"stroke-linecap": "round", "stroke-linejoin": "round"}
_NOT_IN_XML = re.compile("[\ufffe\uffff]")


class Svg:
    def __init__(self, width: int, height: int) -> None:
        self._root = Element(
            "svg",
            {"font-family": "'DejaVu Sans', Verdana, sans-serif", "font-size": f"{TEXT_SIZE}"},
            xmlns="http://www.w3.org/2000/svg",
            width=f"{width}",
            height=f"{height}",
            viewBox=f"0 0 {width} {height}",
        )
        SubElement(self._root, "rect", width=f"{width}", height=f"{height}", fill="white")

    def dots(self, centres: Floats, colour: str, diameter: float) -> None:
        group = SubElement(self._root, "g", _paint("fill", colour))
        for x, y in centres.tolist():
            SubElement(group, "circle", cx=f"{x:.2f}", cy=f"{y:.2f}", r=f"{diameter / 2:.2f}")

    def line(self, points: Floats, colour: str, width: float) -> None:
        pen = _paint("stroke", colour) | _ROUND | {"stroke-width": f"{width}"}
        path = " ".join(f"{x:.2f},{y:.2f}" for x, y in points.tolist())
        SubElement(self._root, "polyline", pen, fill="none", points=path)

    def rectangles(self, edges: Floats, colour: str) -> None:
        path = "".join(
            f"M{left:.3f} {top:.2f}H{right:.3f}V{bottom:.2f}H{left:.3f}Z"
            for left, top, right, bottom in edges.tolist()
        )
        SubElement(self._root, "path", _paint("fill", colour), d=path)

    def text(self, x: float, y: float, text: str, anchor: Anchor, *, bold: bool = False) -> None:
        style = {"text-anchor": anchor, "font-weight": "bold" if bold else "normal"}
        element = SubElement(self._root, "text", style, x=f"{x:.2f}", y=f"{y:.2f}")
        element.text = _NOT_IN_XML.sub("\N{REPLACEMENT CHARACTER}", text)

    def content(self) -> bytes:
        indent(self._root)
        return bytes(tostring(self._root, "utf-8", xml_declaration=True))


def _paint(attribute: str, colour: str) -> dict[str, str]:
    """Return a colour with its opacity apart, since not every program reads `#rrggbbaa`."""
    return {
        attribute: colour[:7],
        f"{attribute}-opacity": f"{int(colour[7:] or 'ff', 16) / 255:.2f}",
    }
