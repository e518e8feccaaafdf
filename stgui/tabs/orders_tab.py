"""Orders: suppliers with their totals, their lines to order, and what is on order."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QCheckBox, QLineEdit, QSplitter, QStyledItemDelegate, QWidget

from core.ordering import purchasing
from core.ordering.order_list import OrderList
from core.ordering.purchasing import Draft, DraftLine, draft_of
from core.progress import Progress, counted
from core.project import parsing
from core.project.fields import FIELDS
from core.project.tables import Drafted
from core.report import order_content, purchase_content
from core.report.content import Cell, Table
from stgui.exporting import Exporter
from stgui.importing import Importer
from stgui.state import State
from stgui.tabs.open_orders_view import OpenOrdersView
from stgui.theme import emphasise
from stgui.widgets.basics import button, column, holder, label, row, shrinking, stacked, switcher
from stgui.widgets.message_bar import MessageBar
from stgui.widgets.panel import Inputs, Panel, Results
from stgui.widgets.table_view import TableView

Tell = Callable[[str, str], None]


class OrdersTab(QWidget):
    def __init__(self, state: State, importer: Importer, exporter: Exporter, tell: Tell) -> None:
        super().__init__()
        self._state = state
        self.to_order, self.on_order = (
            ToOrderPanel(state, exporter, tell),
            OpenOrdersView(state, tell),
        )
        self.pages = stacked(self.to_order, self.on_order)
        self.search = QLineEdit(clearButtonEnabled=True, placeholderText=self.tr("Search…"))
        self.search.setAccessibleName(self.tr("Search"))
        for view in (self.to_order.table, self.on_order.table):
            self.search.textChanged.connect(view.rows.search)
        self.company = QLineEdit(placeholderText=self.tr("Your company, for the orders"))
        self.company.setAccessibleName(FIELDS["company"].label)
        self.company.textEdited.connect(partial(state.set_setting, "company"))
        self.to_order.name_wanted.connect(self.company.setFocus)
        self.no_stock = MessageBar()
        self._add_stock = [
            (self.tr("Open a stock file…"), lambda: importer.browse("stock")),
            (self.tr("Paste from Excel"), lambda: importer.paste("stock")),
        ]
        views = switcher(self.pages, self.tr("To order"), self.tr("On order"))
        top = row(views, (self.search, 2), None, (self.company, 2), spacing=8)
        top.setContentsMargins(6, 4, 6, 0)
        self.setLayout(column(top, self.no_stock, (self.pages, 1), spacing=4))
        self.setFocusProxy(self.to_order.table)
        state.changed.connect(self._sync)
        state.opened.connect(self.search.clear)

    def _sync(self) -> None:
        orders, company = self._state.orders, self._state.project.settings.text("company")
        if company != self.company.text().strip():
            self.company.setText(company)
        if orders and bool(self.no_stock.text) == bool(orders.by_item):
            text = self.tr("Orders need today's stock: a list of item codes and units on hand.")
            self.no_stock.say("" if orders.by_item else text, "info", self._add_stock)


class _VisibleBoxes(QStyledItemDelegate):
    """Fusion outlines a box in a darker window colour, which a dark theme hides."""

    def initStyleOption(self, option: Any, index: Any) -> None:
        super().initStyleOption(option, index)
        option.palette.setColor(QPalette.ColorRole.Window, QColor("silver"))


@dataclass(frozen=True, eq=False)
class _Shown:
    """`number` is the chosen supplier's among `drafts`, and `lines` are the rows of `table`."""

    drafts: list[Draft]
    suppliers: Table
    number: int
    lines: list[DraftLine]
    table: Table
    totals: str


class ToOrderPanel(Panel):
    name_wanted = Signal()

    def __init__(self, state: State, exporter: Exporter, tell: Tell) -> None:
        super().__init__(state)
        self._exporter, self._tell = exporter, tell
        self.shown: _Shown | None = None
        self._supplier: str | None = None
        self._cells: tuple[object, dict[tuple[str, float, bool], tuple[Cell, ...]]] = (None, {})
        self.suppliers, self.table = TableView(sortable=True), TableView(sortable=True)
        for view in (self.suppliers, self.table):
            view.setSelectionBehavior(TableView.SelectionBehavior.SelectRows)
        self.table.setItemDelegateForColumn(0, _VisibleBoxes(self.table))
        self.suppliers.setSelectionMode(TableView.SelectionMode.SingleSelection)
        self.name, self.totals, self.sum = shrinking(label()), label(wrap=True), label(wrap=True)
        self.sum.setMinimumHeight(2 * self.fontMetrics().lineSpacing())
        emphasise(self.name, 1.1)
        self.all_items, self.minimum = (
            QCheckBox(self.tr("Show &all its items")),
            MessageBar(margin=4),
        )
        tip = self.tr("Saves the ticked lines as Excel or PDF, and records them as on order.")
        self.create_button = button(self.tr("&Create order…"), self._create, tip)
        emphasise(self.create_button)
        top = row((self.name, 1), self.all_items, self.create_button)
        parts = QSplitter(Qt.Orientation.Horizontal, childrenCollapsible=False)
        parts.addWidget(self.suppliers)
        parts.addWidget(
            holder(column(top, self.totals, (self.table, 1), self.sum, self.minimum, spacing=4))
        )
        parts.setSizes([2600, 7400])
        self.lay_out(column(parts))

        self.suppliers.selectionModel().currentRowChanged.connect(self._choose)
        self.all_items.toggled.connect(self.sync)
        self.table.picked.connect(state.select)
        self.table.rows.edited.connect(self._edit)
        self.table.rows.ticked.connect(self._tick)
        self.table.cleared.connect(self._clear)
        self.table.pasted.connect(self._paste)
        state.changed.connect(self._explain)

    def inputs(self) -> Inputs | None:
        state = self.state
        given = (state.orders, state.project.draft, self._supplier, self.all_items.isChecked())
        return given if state.orders else None

    def compute(
        self,
        progress: Progress,
        orders: OrderList,
        changes: dict[str, Drafted],
        supplier: str | None,
        everything: bool,
    ) -> Results:
        catalogue = orders.plan.catalogue
        drafts = [draft_of(own, changes) for own in counted(orders.suppliers, "Listing", progress)]
        drafts.sort(
            key=lambda draft: not any(line.order.quantity * line.order.due for line in draft.lines)
        )
        rows = [purchase_content.supplier_row(draft) for draft in drafts]
        suppliers = Table("Suppliers", purchase_content.supplier_columns(catalogue.words), rows)
        if not drafts:
            return (None,)
        waiting = next((n for n, draft in enumerate(drafts) if draft.chosen), 0)
        number = next((n for n, cells in enumerate(rows) if cells[0] == supplier), waiting)
        lines = [
            own for own in drafts[number].lines if everything or own.quantity or own.order.quantity
        ]
        lines.sort(
            key=lambda own: (not (own.order.due and own.order.quantity), -own.order.run_out_risk)
        )
        if self._cells[0] is not orders:
            self._cells = orders, {}
        known, cells = self._cells[1], []
        for line in counted(lines, "Listing", progress):
            if (key := (line.row.item, line.quantity, line.ticked)) not in known:
                known[key] = purchase_content.draft_row(catalogue, line)
            cells.append(known[key])
        table = Table("To order", purchase_content.draft_columns(catalogue.words), cells).prepared()
        totals = purchase_content.totals_sentence(
            drafts[number], catalogue.project, catalogue.words
        )
        return (_Shown(drafts, suppliers, number, lines, table, totals),)

    def present(self, shown: _Shown | None) -> None:
        self._body.setVisible(shown is not None)
        if shown:
            self.table.after_typing(lambda: self._show(shown))

    def _show(self, shown: _Shown) -> None:
        moved = self.name.text() != shown.suppliers.rows[shown.number][0]
        self.shown, draft = shown, shown.drafts[shown.number]
        self.suppliers.show_table(shown.suppliers)
        self.suppliers.go_to(shown.number)
        column, item = self.table.currentIndex().column(), self.state.item
        self.table.rows.ticks = {number for number, line in enumerate(shown.lines) if line.ticked}
        self.table.show_table(shown.table)
        self.table.go_to(
            next((n for n, own in enumerate(shown.lines) if own.row.item == item), None), column
        )
        if moved:
            self.table.go_to(self.table.rows.order[0] if self.table.rows.order else None)
            self.table.scrollToTop()
        self.name.setText(str(shown.suppliers.rows[shown.number][0]))
        self.totals.setText(shown.totals)
        top_up = [(self.tr("Top up"), self._top_up)] * bool(draft.totals.top_up)
        said = order_content.shortfall(draft.totals) if draft.totals.shortfall else ""
        self.minimum.say(said, "warning", top_up)
        self._explain()

    def _choose(self, current: QModelIndex) -> None:
        if self.shown and current.isValid():
            number = self.suppliers.rows.order[current.row()]
            if number != self.shown.number or self._supplier is not None:
                self._supplier = str(self.shown.suppliers.rows[number][0])
                self.sync()

    def _explain(self) -> None:
        orders, item, shown = self.state.orders, self.state.item, self.shown
        order = orders and orders.by_item.get(item)
        listed = self.table.item_at(self.table.currentIndex().row()) == item
        said = (
            orders and order and listed and order_content.arithmetic(orders.plan.row(item), order)
        )
        hold = orders and said and orders.hold(orders.plan.row(item))
        self.sum.setText(f"{item}: {hold or ''} {said}" if said else "")
        self.create_button.setEnabled(bool(orders and shown and shown.drafts[shown.number].chosen))

    def _items(self, numbers: list[int]) -> list[str]:
        assert self.shown
        return [self.shown.lines[number].row.item for number in numbers]

    def _set(self, quantities: Mapping[str, float | None]) -> None:
        self._supplier = self.name.text()
        self.state.change(
            purchasing.with_quantities(self.state.project, quantities), self.tr("quantity")
        )

    def _edit(self, number: int, name: str, text: str) -> None:
        try:
            self._set({self._items([number])[0]: parsing.number(text) if text else None})
        except ValueError as error:
            self._tell(str(error), "error")

    def _clear(self) -> None:
        self._set(dict.fromkeys(self._items(self.table.selected_numbers())))

    def _paste(self, text: str) -> None:
        from core.importing.updating.pasted_order import pasted_quantities

        assert self.shown
        own = [line.row.item for line in self.shown.drafts[self.shown.number].lines]
        selected = self._items(self.table.selected_numbers())
        try:
            quantities, said = pasted_quantities(text, self.state.project, selected, own)
        except ValueError as error:
            self._tell(str(error), "error")
        else:
            self._set(quantities)
            self._tell(said, "info")

    def _tick(self, numbers: list[int], ticked: bool) -> None:
        self._supplier = self.name.text()
        project = purchasing.with_ticks(self.state.project, self._items(numbers), ticked)
        self.state.change(project, self.tr("ticking"))

    def _draft(self) -> Draft | None:
        """As the project stands, or None while what is shown is out of date."""
        shown, orders = self.shown, self.state.orders
        if not (shown and orders and self._shown and self._shown[0] is orders):
            return None
        return draft_of(shown.drafts[shown.number].totals, self.state.project.draft)

    def _top_up(self) -> None:
        if draft := self._draft():
            self.state.change(purchasing.topped_up(self.state.project, draft), self.tr("top-up"))

    def _create(self) -> None:
        if not self.state.project.settings.text("company"):
            self._tell(self.tr("First type your company's name, at the top right."), "warning")
            self.name_wanted.emit()
        elif (draft := self._draft()) and draft.chosen:
            self._supplier = None  # the next that has something to order
            self._exporter.create_order(draft)
