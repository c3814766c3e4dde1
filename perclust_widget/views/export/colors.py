"""The light theme of js/src/core/theme.ts and shell.css."""

PAPER = "#ffffff"
INK = "#1f2933"
MUTED = "#566270"
RULE = "#c9d0d8"
GRID = "#eceff3"
DATA = "#5b6b80"
SUMMARY = "#2a6fb5"
ACCENT = "#d9530b"
PALETTE = (
    *("#2a6fb5", "#e69f00", "#009e73", "#cc79a7", "#56b4e9"),
    *("#d55e00", "#5e3c99", "#999933", "#882255", "#6b7785"),
)
