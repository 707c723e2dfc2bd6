"""The dialog that corrects how a file is read."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QFormLayout, QWidget

from seqdiv_gui.model.library.domain import DOMAINS
from seqdiv_gui.model.library.read_options import DATE_ORDERS, DECIMALS, SEPARATORS, ReadOptions
from seqdiv_gui.sources.encodings import COMMON
from seqdiv_gui.ui.widgets.controls import Combo, Count, Dialog, label
from seqdiv_gui.util.text import one_line

_EXAMPLES = {
    "none": "one column",
    "point": "1,234.5",
    "day-first": "31/01/2024",
    "month-first": "01/31/2024",
}


def ask_for_options(
    parent: QWidget,
    read_options: ReadOptions,
    read_as: Mapping[str, str | int] | None = None,
    sheets: Sequence[str] = (),
) -> ReadOptions | None:
    """Ask for the reading options, and return them unless the user cancels.

    `read_as` has the values that the reading used. It is None for a file that could not be read,
    and every option is then offered.
    """
    dialog = Dialog(parent, "Reading options")
    form = QFormLayout(dialog)
    form.addRow(label("SeqDiv guesses these. Your file is never changed.", faint=True, wrap=False))
    boxes: dict[str, Combo] = {}

    def automatic(name: str) -> str:
        found = (read_as or {}).get(name) if getattr(read_options, name) is None else None
        return "Automatic" if found is None else one_line(f"Automatic ({found or 'none'})")

    def offer(name: str, caption: str, choices: Iterable[str], examples: Mapping[str, str]) -> None:
        box = boxes[name] = Combo(caption.replace("&", ""))
        box.setMinimumWidth(240)
        box.addItem(automatic(name), None)
        chosen = getattr(read_options, name)
        for choice in dict.fromkeys([*choices, *filter(None, [chosen])]):
            example = f" ({examples[choice]})" if choice in examples else ""
            box.addItem(one_line(choice) + example, choice)
        box.setCurrentIndex(max(box.findData(chosen), 0))
        form.addRow(caption, box)

    def applies(name: str) -> bool:
        return read_as is None or name in read_as

    offer("domain", "&Items", DOMAINS, {})
    if sheets:
        offer("sheet", "&Sheet", sheets, {})
    if applies("encoding"):
        offer("encoding", "&Encoding", COMMON, COMMON)
    if applies("separator"):
        offer("separator", "Se&parator", SEPARATORS, _EXAMPLES)
    header = Count("Header row", -1)
    header.setSpecialValueText(automatic("header_row"))
    header.setValue(-1 if read_options.header_row is None else read_options.header_row)
    if applies("header_row"):
        form.addRow("&Header row (0: none)", header)
    offer("decimal", "&Decimal mark", DECIMALS, _EXAMPLES | {"comma": "1.234,5"})
    offer("date_order", "D&ates", DATE_ORDERS, _EXAMPLES)

    form.addRow(dialog.buttons)
    if not dialog.ask():
        return None
    chosen: dict[str, Any] = {name: box.currentData() for name, box in boxes.items()}
    return replace(
        read_options, **chosen, header_row=None if header.value() < 0 else header.value()
    )
