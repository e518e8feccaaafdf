"""Small builders. Users' text is never taken for markup or a keyboard shortcut."""

import html
from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import (
    QBoxLayout,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QStackedWidget,
    QTabBar,
    QTabWidget,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

Part = QWidget | QLayout | tuple[QWidget | QLayout, int] | None
"""A widget or layout, one with its stretch, or None for empty space that stretches."""

_USUAL_SPACING = -1  # Qt then leaves it to the style


def label(text: str = "", *, wrap: bool = False, faint: bool = False) -> QLabel:
    made = QLabel(textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    made.setText(text)
    if faint:
        made.setForegroundRole(QPalette.ColorRole.PlaceholderText)
    return made


def tooltip(text: str) -> str:
    """As rich text, which wraps, with the user's characters escaped."""
    return f"<p style='white-space:pre-wrap'>{html.escape(text)}</p>" if text else ""


def literal(text: str) -> str:
    """For buttons, tabs and menus, where & would mark a shortcut."""
    return text.replace("&", "&&")


def button(text: str, action: Callable[[], object], tip: str = "") -> QPushButton:
    made = QPushButton(text)
    made.setToolTip(tooltip(tip))
    made.clicked.connect(lambda: action())
    return made


def tool_button(text: str, tip: str = "") -> QToolButton:
    made = QToolButton()
    made.setText(text)
    made.setToolTip(tooltip(tip))
    return made


def fold_button(text: str, toggled: Callable[[bool], None]) -> QToolButton:
    """A flat button that shows or hides more of a form."""
    made = tool_button(text)
    made.setCheckable(True)
    made.setAutoRaise(True)
    made.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    arrows = (Qt.ArrowType.RightArrow, Qt.ArrowType.DownArrow)
    made.setArrowType(arrows[0])
    made.toggled.connect(lambda shown: made.setArrowType(arrows[shown]))
    made.toggled.connect(toggled)
    return made


def row(*parts: Part, margin: int = 0, spacing: int = _USUAL_SPACING) -> QBoxLayout:
    return _filled(QHBoxLayout(), parts, margin, spacing)


def column(*parts: Part, margin: int = 0, spacing: int = _USUAL_SPACING) -> QBoxLayout:
    return _filled(QVBoxLayout(), parts, margin, spacing)


def tabbed(*pages: tuple[QWidget, str]) -> QTabWidget:
    """Pages with their titles, without a frame."""
    tabs = QTabWidget(documentMode=True)
    for page, title in pages:
        tabs.addTab(page, title)
    return tabs


def shrinking(text: QLabel) -> QLabel:
    """A one-line label that gives way when there is no room."""
    text.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
    return text


def switcher(pages: QStackedWidget, *titles: str) -> QTabBar:
    """Tabs for `pages`, that can stand in a row of other controls."""
    bar = QTabBar(drawBase=False, expanding=False, usesScrollButtons=False)
    for title in titles:
        bar.addTab(title)
    bar.currentChanged.connect(pages.setCurrentIndex)
    pages.currentChanged.connect(bar.setCurrentIndex)
    return bar


def stacked(*pages: QWidget) -> QStackedWidget:
    stack = QStackedWidget()
    for page in pages:
        stack.addWidget(page)
    return stack


def holder(layout: QLayout) -> QWidget:
    widget = QWidget()
    widget.setLayout(layout)
    return widget


def scrolling(widget: QWidget) -> QScrollArea:
    area = QScrollArea()
    area.setWidget(widget)
    area.setWidgetResizable(True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    return area


def clear(layout: QLayout) -> None:
    """Delete the widgets of a layout."""
    while entry := layout.takeAt(0):
        if widget := entry.widget():
            widget.hide()
            widget.deleteLater()


def _filled(layout: QBoxLayout, parts: tuple[Part, ...], margin: int, spacing: int) -> QBoxLayout:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(spacing)
    for part in parts:
        thing, stretch = part if isinstance(part, tuple) else (part, 0)
        if thing is None:
            layout.addStretch(1)
        elif isinstance(thing, QWidget):
            layout.addWidget(thing, stretch)
        else:
            layout.addLayout(thing, stretch)
    return layout
