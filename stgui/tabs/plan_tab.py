"""Plan: the items, and the views of the plan as a whole."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from stgui.exporting import Exporter
from stgui.importing import Importer
from stgui.state import State
from stgui.tabs.item_list import ItemList
from stgui.tabs.plan_views import ChangesPanel, SpacePanel, SummaryPanel
from stgui.theme import emphasise
from stgui.widgets.basics import button, column, row, stacked, switcher

_SPACE, _CHANGES = 2, 3


class PlanTab(QWidget):
    def __init__(
        self, state: State, importer: Importer, exporter: Exporter, tell: Callable[[str, str], None]
    ) -> None:
        super().__init__()
        self._state = state
        self.items = ItemList(state, importer, exporter, tell)
        self.summary, self.space, self.changes = (
            SummaryPanel(state),
            SpacePanel(state),
            ChangesPanel(state),
        )
        self.pages = stacked(self.items, self.summary, self.space, self.changes)
        titles = (self.tr("Items"), self.tr("Summary"), self.tr("Space"), self.tr("Changes"))
        self.views = switcher(self.pages, *titles)
        self.export_button = button(self.tr("E&xport to Excel…"), exporter.export)
        emphasise(self.export_button)
        top = row(
            self.views, (self.items.search, 2), (self.items.count, 1), self.export_button, spacing=8
        )
        top.setContentsMargins(6, 4, 6, 0)
        self.setLayout(column(top, (self.pages, 1), spacing=0))
        self.setFocusProxy(self.items.table)
        self.items.search.textEdited.connect(lambda text: self.pages.setCurrentIndex(0))
        state.changed.connect(self._sync)
        state.opened.connect(lambda: self.pages.setCurrentIndex(0))

    def _sync(self) -> None:
        state = self._state
        self.export_button.setEnabled(state.plan is not None)
        offered = {_SPACE: state.project.settings.shares_space, _CHANGES: bool(state.changes)}
        for index, wanted in offered.items():
            if self.views.isTabVisible(index) != wanted:
                if self.pages.currentIndex() == index:
                    self.pages.setCurrentIndex(0)
                self.views.setTabVisible(index, wanted)
        self.views.setTabText(_CHANGES, self.tr("Changes ({:,})").format(len(state.changes or ())))
