"""Data: a card for each kind of file, and below them the chosen one as it was read."""

from functools import partial
from operator import is_

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import QStackedWidget, QWidget

from core.errors import InputError, Question
from core.importing.options import READ_OPTIONS
from core.project.origin import Source
from core.project.project import KINDS, Kind
from core.report import data_content
from core.report.content import Table, text_table
from stgui.exporting import Exporter
from stgui.importing import Importer
from stgui.state import State
from stgui.widgets.basics import button, column, holder, label, row, scrolling, tabbed, tooltip
from stgui.widgets.card import Card
from stgui.widgets.message_bar import Action, MessageBar
from stgui.widgets.preview import Preview
from stgui.widgets.reading_form import ReadingForm
from stgui.widgets.table_view import TableView
from stgui.window import local_files

_MOST_ANSWERS = 5
_EMPTY = Table("", (), ())


class _FileCard(Card):
    dropped = Signal(object)

    def __init__(self) -> None:
        super().__init__(lines=3)
        self.setAcceptDrops(True)
        self.setAutoExclusive(True)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(bool(local_files(event)))

    def dropEvent(self, event: QDropEvent) -> None:
        sources = tuple(map(Source.file, local_files(event)))
        QTimer.singleShot(0, self, lambda: self.dropped.emit(sources))  # frees the dragging program


class DataTab(QWidget):
    def __init__(self, state: State, importer: Importer, exporter: Exporter) -> None:
        super().__init__()
        self._state, self._importer = state, importer
        self._shown: tuple[object, ...] = ()
        self.kind: Kind = "demand"
        self.cards = {kind: _FileCard() for kind in KINDS}
        self._carded: object = None
        self.forms: dict[Kind, ReadingForm] = {}
        self._forms = QStackedWidget()
        for kind, card in self.cards.items():
            card.clicked.connect(partial(self.show_kind, kind))
            card.dropped.connect(
                lambda sources, kind=kind: importer.take(
                    sources[: None if kind == "demand" else 1], kind
                )
            )
            form = self.forms[kind] = ReadingForm(READ_OPTIONS[kind])
            form.chosen.connect(partial(importer.choose, kind))
            self._forms.addWidget(scrolling(form))
        self._forms.setFixedWidth(54 * self.fontMetrics().averageCharWidth())

        self.summary = label(wrap=True)
        self._open = button("", lambda: importer.browse(self.kind))
        self._replace = button(self.tr("Replace…"), lambda: importer.browse(self.kind, True))
        paste = button(self.tr("Paste"), lambda: importer.paste(self.kind))
        QShortcut(
            QKeySequence.StandardKey.Paste,
            self,
            paste.click,
            context=Qt.ShortcutContext.WidgetWithChildrenShortcut,
        )
        self._template = button(
            self.tr("Blank template…"), lambda: exporter.save_template(self.kind)
        )
        self._remove = button(self.tr("Remove"), lambda: importer.remove(self.kind))
        self.question = MessageBar(stacked=True)
        self.preview, self.report, self.notes = Preview(), TableView(), TableView()
        self.preview.chosen.connect(lambda options: importer.choose_all(self.kind, options))
        self.preview.setToolTip(
            self.tr("Click a column's header, or a row's number, to set its role.")
        )
        self._tables = tabbed(
            (self.preview, self.tr("The file as read")),
            (self.notes, ""),
            (self.report, self.tr("Used and left out")),
        )
        self._body = holder(row(self._forms, (self._tables, 1)))
        self._purpose = label(wrap=True, faint=True)
        self._purpose.setAlignment(Qt.AlignmentFlag.AlignCenter)
        top = row((self.summary, 1), self._open, paste, self._replace, self._remove, self._template)
        cards = row(*((card, 1) for card in self.cards.values()))
        parts = (cards, top, (self._body, 1), (self._purpose, 1), self.question)
        self.setLayout(column(*parts, margin=6))
        state.changed.connect(self._sync)
        self.show_kind("demand")

    def show_kind(self, kind: Kind, *_: object) -> None:
        self.kind = kind
        self.cards[kind].setChecked(True)
        self._sync()

    def _fill_cards(self) -> None:
        project = self._state.project
        if (tables := [id(reading) for reading in project.readings.values()]) == self._carded:
            return
        self._carded = tables
        for kind, card in self.cards.items():
            origin = project.origins.get(kind)
            lines = (
                (origin.sources[-1].name, data_content.describe(project, kind))
                if origin
                else (self.tr("Drop a file here"), "")
            )
            card.say(KINDS[kind], *lines, level="info" if origin else "")
            card.setToolTip(tooltip("\n".join(lines) if origin else self._purpose_of(kind)))

    def _sync(self) -> None:
        self._fill_cards()
        kind, project, attempt = self.kind, self._state.project, self._state.attempt
        origin, reading = self._importer.shown(kind)
        error = attempt.error if attempt and attempt.kind == kind else None
        shown = (kind, origin, reading, error, project.typed_demand)
        if self._shown and all(map(is_, shown, self._shown)):
            return
        self._shown = shown
        names = ", ".join(source.name for source in origin.sources) if origin else ""
        settled = reading is project.readings.get(kind) and not error
        gives = (
            reading.gives
            if reading and origin and len(origin.sources) == 1 and not project.is_merged(kind)
            else ""
        )
        details = gives or data_content.describe(project, kind) if settled else ""
        self.summary.setText(": ".join(filter(None, [names, details])))
        self._open.setText(self.tr("Add newer…") if origin else self.tr("Open…"))
        self._replace.setVisible(kind in project.origins)
        self._template.setVisible(origin is None)
        self._remove.setVisible(kind != "demand" and kind in project.origins)
        self._body.setVisible(origin is not None)
        self._purpose.setVisible(origin is None)
        self._purpose.setText(self._purpose_of(kind))
        self._forms.setCurrentIndex(list(KINDS).index(kind))
        self.forms[kind].show_reading(reading, origin.options if origin else {}, error)
        notes = reading.notes if reading else ()
        self.preview.show_reading(reading, READ_OPTIONS[kind])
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
                "pack size or stock."
            ),
            "stock": self.tr(
                "Optional. Today's stock on hand, on order and owed, if the item sheet does not "
                "hold it. With it you get the list of what to order today."
            ),
            "open_orders": self.tr(
                "Optional. Purchase orders not yet received: item, quantity and due date."
            ),
            "events": self.tr(
                "Optional. Promotions, stock-outs and closures, past and future, with their dates."
            ),
            "receipts": self.tr(
                "Optional. Purchase orders with the dates ordered and received. They give each "
                "item the lead times that it really has."
            ),
        }[kind]
