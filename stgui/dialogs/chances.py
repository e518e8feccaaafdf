"""Type a small table of values and their probabilities."""

from collections.abc import Callable
from contextlib import suppress

from PySide6.QtWidgets import (
    QHeaderView,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from core.project import parsing
from stgui.dialogs.base import FormDialog
from stgui.widgets.basics import label

_SPARE_ROWS = 8


class ChancesDialog(FormDialog):
    """`check` raises ValueError for text that will not do; `use` gets it once it does."""

    def __init__(
        self,
        parent: QWidget,
        title: str,
        heading: str,
        text: str,
        check: Callable[[str], object],
        use: Callable[[str], object],
    ) -> None:
        super().__init__(parent, title)
        self._check, self._use = check, use
        pairs: list[tuple[str, str]] = []
        with suppress(ValueError):
            pairs = parsing.pairs(text) if ":" in text else [(text, "1")] * bool(text)
        self.table = QTableWidget(len(pairs) + _SPARE_ROWS, 2)
        self.table.setHorizontalHeaderLabels([heading, self.tr("Probability")])
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.table.verticalHeader().hide()
        for number, pair in enumerate(pairs):
            for side, cell in enumerate(pair):
                self.table.setItem(number, side, QTableWidgetItem(cell.strip()))
        self.table.cellChanged.connect(self._grow)
        hint = self.tr("Probabilities such as 0.7 or 70% must add up to 1 (100%).")
        self.lay_out(label(hint, wrap=True), self.table)
        self.resize(380, 440)

    def apply(self) -> None:
        self.table.setCurrentCell(-1, -1)  # takes in a cell that is still being typed
        rows = [(self._text(row, 0), self._text(row, 1)) for row in range(self.table.rowCount())]
        text = "; ".join(":".join(pair) for pair in rows if any(pair))
        self._check(text)
        self._use(text)

    def _text(self, row: int, side: int) -> str:
        cell = self.table.item(row, side)
        return cell.text().strip() if cell else ""

    def _grow(self, row: int) -> None:
        self.table.setRowCount(max(self.table.rowCount(), row + 3))
