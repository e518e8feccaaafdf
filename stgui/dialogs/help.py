"""The planner's guide, offline, and the About box."""

import re
from importlib import resources

from PySide6 import __version__ as qt_version
from PySide6.QtCore import QCoreApplication
from PySide6.QtWidgets import QDialog, QListWidget, QMessageBox, QTextBrowser, QWidget

import core
from stgui.widgets.basics import row


class Guide(QDialog):
    """The sections on the left, and the chosen one on the right."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(self.tr("Planner's guide"))
        text = resources.files("resources").joinpath("guide.md").read_text(encoding="utf-8")
        self._sections = re.split(r"\n(?=## )", text)
        self.contents, self.page = QListWidget(), QTextBrowser()
        self.contents.addItems([part.splitlines()[0].lstrip("# ") for part in self._sections])
        self.contents.setFixedWidth(self.contents.sizeHintForColumn(0) + 24)
        self.page.setOpenLinks(False)
        self.page.document().setDocumentMargin(14)
        self.contents.currentRowChanged.connect(lambda n: self.page.setMarkdown(self._sections[n]))
        self.contents.setCurrentRow(0)
        self.setLayout(row(self.contents, self.page, margin=8))
        self.resize(940, 620)


def about(parent: QWidget) -> QMessageBox:
    text = QCoreApplication.translate(
        "about",
        "<h3>ST Planner {version}</h3>"
        "<p>How often to order each item, and up to what level. It works offline.</p>"
        "<p>The method is that of Tai, Huyen and Buddhakulsomsiri (2021), <i>International Journal "
        "of Industrial Engineering Computations</i>, doi:10.5267/j.ijiec.2020.10.004, published "
        "under CC BY 4.0.</p>"
        "<p>Built with Qt and Qt for Python {qt}, © The Qt Company, used under the GNU LGPL "
        "version 3; and with pyqtgraph, NumPy, pandas, calamine and XlsxWriter. Their licences, "
        "and how to get Qt's source, are in the <i>licenses</i> folder beside the program.</p>",
    )
    box = QMessageBox(parent)
    box.setWindowTitle(QCoreApplication.translate("about", "About ST Planner"))
    box.setIconPixmap(parent.windowIcon().pixmap(64))
    box.setText(text.format(version=core.__version__, qt=qt_version))
    box.finished.connect(box.deleteLater)
    box.open()
    return box
