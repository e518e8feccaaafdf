"""The project's files: how each was read, and what was left out."""

from functools import partial
from operator import is_

from PySide6.QtWidgets import QStackedWidget, QTabBar, QWidget

from core.errors import InputError, Question
from core.importing.options import READ_OPTIONS
from core.project.project import KINDS, Kind
from core.report import data_content
from core.report.content import Table, text_table
from stgui.importing import Importer
from stgui.state import State
from stgui.widgets.basics import button, column, holder, label, row, scrolling, tabbed
from stgui.widgets.message_bar import Action, MessageBar
from stgui.widgets.reading_form import ReadingForm
from stgui.widgets.table_view import TableView

_MOST_ANSWERS = 4
_EMPTY = Table("", (), ())


class FilesView(QWidget):
    def __init__(self, state: State, importer: Importer) -> None:
        super().__init__()
        self._state, self._importer = state, importer
        self._shown: tuple[object, ...] = ()
        self._kinds = QTabBar(drawBase=False, expanding=False)
        self.forms: dict[Kind, ReadingForm] = {}
        self._forms = QStackedWidget()
        for kind, name in KINDS.items():
            self._kinds.addTab(name)
            form = self.forms[kind] = ReadingForm(READ_OPTIONS[kind])
            form.chosen.connect(partial(importer.choose, kind))
            self._forms.addWidget(scrolling(form))
        self._forms.setFixedWidth(64 * self.fontMetrics().averageCharWidth())
        self._kinds.currentChanged.connect(self._sync)

        self.summary = label(wrap=True)
        self._open = button("", lambda: importer.browse(self.kind))
        self._remove = button(self.tr("Remove"), lambda: importer.remove(self.kind))
        self.question = MessageBar()
        self.preview, self.report, self.notes = TableView(), TableView(), TableView()
        self._tables = tabbed(
            (self.preview, self.tr("The file as read")),
            (self.notes, ""),
            (self.report, self.tr("Used and left out")),
        )
        self._body = holder(row(self._forms, (self._tables, 1)))
        self._purpose = label(wrap=True, faint=True)
        top = row(self._kinds, None, self._open, self._remove)
        parts = (top, self.summary, self.question, (self._body, 1), (self._purpose, 1))
        self.setLayout(column(*parts, margin=6))
        state.changed.connect(self._sync)
        self._sync()

    @property
    def kind(self) -> Kind:
        return list(KINDS)[self._kinds.currentIndex()]

    def show_kind(self, kind: Kind) -> None:
        self._kinds.setCurrentIndex(list(KINDS).index(kind))

    def _sync(self) -> None:
        kind, project, attempt = self.kind, self._state.project, self._state.attempt
        origin, reading = self._importer.shown(kind)
        error = attempt.error if attempt and attempt.kind == kind else None
        shown = (kind, origin, reading, error, project.typed_demand)
        if self._shown and all(map(is_, shown, self._shown)):
            return
        self._shown = shown
        names = ", ".join(source.name for source in origin.sources) if origin else ""
        settled = reading is project.readings.get(kind) and not error
        details = data_content.describe(project, kind) if settled else ""
        self.summary.setText(": ".join(filter(None, [names, details])))
        self._open.setText(self.tr("Replace…") if origin else self.tr("Open…"))
        self._remove.setVisible(kind != "demand" and kind in project.origins)
        self._body.setVisible(origin is not None)
        self._purpose.setVisible(origin is None)
        self._purpose.setText(self._purpose_of(kind))
        self._forms.setCurrentIndex(self._kinds.currentIndex())
        self.forms[kind].show_reading(reading, origin.options if origin else {}, error)
        notes = reading.notes if reading else ()
        self.preview.show_table(data_content.preview(reading) if reading else _EMPTY)
        self.report.show_table(data_content.import_report(kind, reading) if reading else _EMPTY)
        self.notes.show_table(text_table("", self.tr("Notes"), notes))
        self._tables.setTabText(1, self.tr("Notes ({})").format(len(notes)))
        self._ask(kind, error)

    def _ask(self, kind: Kind, error: InputError | None) -> None:
        actions: list[Action] = []
        if isinstance(error, Question) and error.option and len(error.choices) <= _MOST_ANSWERS:
            choose = partial(self._importer.choose, kind, error.option)
            actions = [(name, partial(choose, value)) for value, name in error.choices]
        actions.append((self.tr("Cancel"), self._importer.give_up))
        level = "warning" if isinstance(error, Question) else "error"
        self.question.say(str(error or ""), level, actions)

    def _purpose_of(self, kind: Kind) -> str:
        return {
            "demand": self.tr("To change the typed table, choose File > Type a demand table."),
            "items": self.tr(
                "Optional. A row for each item with its own costs, lead time, space, supplier, "
                "pack size or stock. File > Save a blank template shows the columns."
            ),
            "stock": self.tr(
                "Optional. Today's stock on hand, on order and owed, if the item sheet does not "
                "hold it. With it you get the list of what to order today."
            ),
            "receipts": self.tr(
                "Optional. Purchase orders with the dates ordered and received. They give each "
                "item the lead times that it really has."
            ),
        }[kind]
