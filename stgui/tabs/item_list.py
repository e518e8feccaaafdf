"""Tiles that count and filter the states, the list of items, and the selected one's page."""

from collections.abc import Callable
from functools import partial
from operator import is_
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLineEdit, QSplitter, QWidget

from core.errors import InputError, Question
from core.ordering.order_list import OrderList
from core.progress import Progress
from core.project.fields import FIELDS
from core.project.origin import Options
from core.report.desk_content import Desk, desk
from stgui.exporting import Exporter
from stgui.importing import Importer
from stgui.state import State
from stgui.tabs.item_page import ItemPanel
from stgui.widgets.basics import button, column, holder, label, row, tooltip
from stgui.widgets.card import Card
from stgui.widgets.panel import PlanPanel, Results
from stgui.widgets.table_view import TableView

if TYPE_CHECKING:
    from core.importing.updating.pasting import Pasted

_LEVELS = ("error", "warning", "info", "", "", "")


class ItemList(QWidget):
    """The item's page is worked out apart from the list, and usually sooner."""

    def __init__(
        self, state: State, importer: Importer, exporter: Exporter, tell: Callable[..., None]
    ) -> None:
        super().__init__()
        self._state, self._tell = state, tell
        self.search, self.count = QLineEdit(clearButtonEnabled=True), label(faint=True)
        self.search.setPlaceholderText(self.tr("Search…"))
        self.search.setAccessibleName(self.tr("Search"))
        self.tiles = [Card(lines=2) for _ in _LEVELS]
        self.list = _ListPanel(state, self._show)
        self.table, self.page = self.list.table, ItemPanel(state, exporter, self.selected_items)
        self._desk: Desk | None = None
        self.no_stock = holder(
            row(
                (
                    label(
                        self.tr("With today's stock you see what to order, and what runs out."),
                        wrap=True,
                    ),
                    1,
                ),
                button(self.tr("Add &stock…"), lambda: importer.browse("stock")),
            )
        )
        self.no_stock.hide()
        parts = QSplitter(Qt.Orientation.Horizontal, childrenCollapsible=False)
        parts.addWidget(self.list)
        parts.addWidget(self.page)
        parts.setSizes([6100, 3900])
        tiles = row((self.no_stock, 5), *((tile, 1) for tile in self.tiles))
        tiles.setContentsMargins(6, 6, 6, 0)
        self.setLayout(column(tiles, (parts, 1), spacing=0))

        for tile in self.tiles:
            tile.hide()
            tile.clicked.connect(lambda checked, tile=tile: self._choose(tile))
        self.search.textChanged.connect(self._filter)
        self.table.picked.connect(state.select)
        self.table.rows.edited.connect(self._edit)
        self.table.cleared.connect(
            lambda name: state.edit([(i, name, "") for i in self.selected_items()])
        )
        self.table.pasted.connect(self._paste)
        self.table.horizontalHeader().sortIndicatorChanged.connect(self.table.scrollToTop)
        state.changed.connect(self._follow)
        state.opened.connect(self._reset)

    def selected_items(self) -> list[str]:
        rows = self.table.rows.table.rows
        return [str(rows[number][0]) for number in self.table.selected_numbers()] or [
            self._state.item
        ]

    def _reset(self) -> None:
        self._desk = None
        self.search.clear()
        for tile in self.tiles:
            tile.setChecked(False)

    def _show(self, shown: Desk) -> None:
        first, self._desk = self._desk is None, shown
        hidden = len(self.tiles) - len(shown.tiles)
        self.no_stock.setVisible(bool(hidden))
        for number, card in enumerate(self.tiles):
            card.setVisible(number >= hidden)
            card.setChecked(card.isChecked() and number >= hidden)
            if number >= hidden:
                tile = shown.tiles[number - hidden]
                card.say(
                    f"{len(tile.rows):,} {tile.name}",
                    tile.worth,
                    level=_LEVELS[number] * bool(tile.rows),
                )
                card.setToolTip(tooltip(tile.help))
        column = self.table.currentIndex().column()
        self.table.rows.only = self._only()
        self.table.show_table(shown.table)
        if first and self.table.rows.order:
            self._state.select(self.table.item_at(0))
        self._follow(column)

    def _only(self) -> frozenset[int] | None:
        tiles = self._desk.tiles if self._desk else ()
        pairs = zip(reversed(self.tiles), reversed(tiles), strict=False)
        return next((tile.rows for card, tile in pairs if card.isChecked()), None)

    def _choose(self, chosen: Card) -> None:
        for tile in self.tiles:
            tile.setChecked(tile is chosen and tile.isChecked())
        self._filter()

    def _filter(self) -> None:
        model = self.table.rows
        model.only = self._only()
        model.search(self.search.text())
        self._follow()
        if model.order and not self.table.currentIndex().isValid():
            self.table.go_to(model.order[0])

    def _follow(self, column: int = -1) -> None:
        """Keep the selected item's row current."""
        table, item = self.table, self._state.item
        shown, rows = table.rows.rowCount(), len(table.rows.table.rows)
        self.count.setText(self.tr("{:,} of {:,}").format(shown, rows) if shown < rows else "")
        for tile in self.tiles:
            tile.setEnabled(self._state.plan is not None)
        if self._desk and table.item_at(table.currentIndex().row()) != item:
            table.go_to(self._desk.rows.get(item), column)

    def _edit(self, number: int, name: str, text: str) -> None:
        try:
            FIELDS[name].value(text)
        except InputError as error:
            self._tell(str(error), "error")
        else:
            self._state.edit([(str(self.table.rows.table.rows[number][0]), name, text)])

    def _paste(self, text: str, answers: Options | None = None) -> None:
        project, items = self._state.project, self.selected_items()

        def work(progress: Progress) -> "Pasted":
            from core.importing.updating.pasting import pasted_values

            return pasted_values(text, project, "on_hand", items, answers)

        def done(pasted: "Pasted") -> None:
            self._state.edit(pasted.edits)
            self._tell(pasted.summary, "info")

        def failed(error: InputError) -> None:
            offered = error.choices if isinstance(error, Question) else ()
            again = (
                (name, partial(self._paste, text, {**(answers or {}), str(error.option): value}))
                for value, name in offered
            )
            self._tell(str(error), "warning" if offered else "error", *again)

        self._state.jobs.start(self, work, done, failed)


class _ListPanel(PlanPanel):
    def __init__(self, state: State, show: Callable[[Desk], None]) -> None:
        super().__init__(state)
        self._show = show
        self._order: tuple[tuple[object, ...], dict[str, int]] = ((), {})
        self.table = TableView(sortable=True)
        self.table.setSelectionBehavior(TableView.SelectionBehavior.SelectRows)
        self.lay_out(column(self.table))

    def compute(self, progress: Progress, orders: OrderList) -> Results:
        project = orders.plan.catalogue.project
        files, (before, rows) = (project.demand, project.items, project.stock), self._order
        return desk(orders, rows if all(map(is_, files, before)) else {}, progress), files

    def present(self, shown: Desk, files: tuple[object, ...]) -> None:
        self._order = files, shown.rows
        self.table.after_typing(lambda: self._show(shown))
