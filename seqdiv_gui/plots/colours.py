"""Okabe and Ito's colours, which colour-blind people can tell apart, on light or dark."""

BLUE, ORANGE, GREEN, SKY = "#0072b2", "#e69f00", "#009e73", "#56b4e9"
RED, GREY, PALE_GREY = "#d55e00", "#8c8c8c", "#bdbdbd"
LABELS = (BLUE, ORANGE, GREEN, "#cc79a7", SKY, RED, "#f0e442")
