"""The few questions that need an answer before anything can go on."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QCoreApplication, Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from stgui.window import MainWindow

TABLES = "*.csv *.tsv *.txt *.xlsx *.xlsm *.xls *.xlsb *.ods *.htm *.html"


def tr(text: str) -> str:
    return QCoreApplication.translate("dialogs", text)


def main_window(widget: QWidget) -> MainWindow:
    while not isinstance(widget, MainWindow):
        parent = widget.parentWidget()
        assert parent
        widget = parent
    return widget


def files_to_open(
    parent: QWidget, title: str, patterns: str, *, several: bool, suggested: Path | None = None
) -> list[Path]:
    preferences = main_window(parent).preferences
    start, kinds = preferences.text("folder"), tr("Data files ({});;All files (*)").format(patterns)
    if suggested and suggested.is_file():
        start = str(suggested)
    if several:
        names = QFileDialog.getOpenFileNames(parent, title, start, kinds)[0]
    else:
        names = [QFileDialog.getOpenFileName(parent, title, start, kinds)[0]]
    paths = [Path(name) for name in names if name]
    if paths:
        preferences.set("folder", str(paths[0].parent))
    return paths


def file_to_save(parent: QWidget, title: str, name: str, kind: str | dict[str, str]) -> Path | None:
    """`name` is the suggestion. The file gets its suffix, or that of the `kind` chosen."""
    preferences, suffix = main_window(parent).preferences, Path(name).suffix
    kinds = {suffix: kind} if isinstance(kind, str) else kind
    filters = {f"{text} (*{ending})": ending for ending, text in kinds.items()}
    name = name.removesuffix(suffix) if len(kinds) > 1 else name
    start = str(Path(preferences.text("folder") or Path.home()) / name)
    chosen, used = QFileDialog.getSaveFileName(parent, title, start, ";;".join(filters))
    if not chosen:
        return None
    path, suffix = Path(chosen), filters.get(used, suffix)
    if path.suffix.lower() not in kinds:
        path = path.with_name(path.name + suffix)
        question = tr("{} already exists. Replace it?").format(path.name)
        if path.exists() and ask(parent, question, [tr("Replace"), tr("Cancel")]):
            return None
    preferences.set("folder", str(path.parent))
    return path


def ask(parent: QWidget, question: str, answers: Sequence[str]) -> int:
    """The number of the answer. The first is the default; closing the box gives the last."""
    box = QMessageBox(QMessageBox.Icon.Question, "ST Planner", "", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(question)
    buttons = [box.addButton(answer, QMessageBox.ButtonRole.ActionRole) for answer in answers]
    box.setDefaultButton(buttons[0])
    box.setEscapeButton(buttons[-1])
    box.exec()
    clicked = box.clickedButton()
    box.deleteLater()
    return next((n for n, button in enumerate(buttons) if button is clicked), len(buttons) - 1)
