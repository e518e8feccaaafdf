"""Print a page of simple HTML to PDF, with Qt's own means."""

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF
from PySide6.QtGui import QPageLayout, QPageSize, QPdfWriter, QTextDocument


def pdf_bytes(html: str, title: str) -> bytes:
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setTitle(title)
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    writer.setPageMargins(QMarginsF(), QPageLayout.Unit.Millimeter)  # the document adds its own
    document = QTextDocument()
    document.setHtml(f"<body style='color:black;font-size:9pt'>{html}</body>")
    document.print_(writer)
    del writer
    return bytes(buffer.data().data())
