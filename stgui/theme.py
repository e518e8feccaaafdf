"""Light and dark looks. By default the system decides."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication, QWidget

_Role = QPalette.ColorRole
_PALETTES = {
    "light": ("#F3F3F3", "#FFFFFF", "#F6F8FA", "#1B1B1B", "#6B6B6B"),
    "dark": ("#3A3A3A", "#1C1C1C", "#242424", "#F0F0F0", "#B0B0B0"),
}
# Okabe and Ito's colours, which colour-blind readers can tell apart; lighter on a dark ground.
_LINES = {
    False: ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#444444", "#B8860B"),
    True: ("#56B4E9", "#FF8A3D", "#2FCC9E", "#E79AC4", "#DDDDDD", "#F0E442"),
}
_TINTS = {
    "info": ("#E3EFFA", "#1F3547"),
    "warning": ("#FFF3CD", "#4A3F17"),
    "error": ("#FBE0DE", "#552623"),
}


def apply_theme(name: str) -> None:
    """'light', 'dark', or anything else for the system's."""
    schemes = {"light": Qt.ColorScheme.Light, "dark": Qt.ColorScheme.Dark}
    QApplication.styleHints().setColorScheme(schemes.get(name, Qt.ColorScheme.Unknown))
    palette = QPalette()
    if name in _PALETTES:  # not every platform acts on the scheme alone
        window, base, stripe, text, faint = map(QColor, _PALETTES[name])
        palette = QPalette(window, window)
        colours = {_Role.Base: base, _Role.AlternateBase: stripe, _Role.PlaceholderText: faint}
        colours |= {_Role.Highlight: QColor("#2A6FB0"), _Role.HighlightedText: QColor("white")}
        colours |= {_Role.Link: QColor(_LINES[name == "dark"][0])}
        for role, colour in colours.items():
            palette.setColor(role, colour)
        for role in (_Role.WindowText, _Role.Text, _Role.ButtonText):
            palette.setColor(role, text)
            palette.setColor(QPalette.ColorGroup.Disabled, role, faint)
    QApplication.setPalette(palette)


def is_dark() -> bool:
    return QApplication.palette().color(_Role.Window).lightness() < 128


def line_colour(look: int) -> QColor:
    return QColor(_LINES[is_dark()][look])


def tint(level: str) -> QColor:
    """The background of a message: 'info', 'warning' or 'error'."""
    return QColor(_TINTS[level][is_dark()])


def emphasise(widget: QWidget, scale: float = 1.0, bold: bool = True) -> None:
    font = widget.font()
    font.setPointSizeF(font.pointSizeF() * scale)
    font.setBold(bold)
    widget.setFont(font)
