"""Draws resources/icon.png and icon.ico: stock falling and refilled, across the capacity line.

Run it in the project's environment: python -m build_spec.icon
"""

import struct

from PySide6.QtCore import QBuffer, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QImageWriter, QPainter, QPolygonF

from build_spec.shell import ROOT

_SIZES = (16, 20, 24, 32, 40, 48, 64, 256)

# On a grid of 16 by 16, so that the smallest icon has sharp edges.
_STOCK = ((3, 13), (3, 3), (8, 11), (8, 3), (13, 11), (13, 13))
_CAPACITY = 7


def _png(size: int) -> bytes:
    image = QImage(size, size, QImage.Format.Format_ARGB32_Premultiplied)
    image.fill(Qt.GlobalColor.transparent)
    stock = QPolygonF([QPointF(x, y) for x, y in _STOCK])
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.scale(size / 16, size / 16)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor("#17548f"))
        painter.drawRoundedRect(QRectF(0, 0, 16, 16), 3, 3)
        for colour, top, height in (("#ffb23e", 0, _CAPACITY), ("#ffffff", _CAPACITY, 16)):
            painter.setClipRect(QRectF(0, top, 16, height))
            painter.setBrush(QColor(colour))
            painter.drawPolygon(stock)
        painter.setClipping(False)
        painter.fillRect(QRectF(1.5, _CAPACITY - 0.25, 13, 0.5), QColor("#8fc4f2"))
    buffer = QBuffer()
    QImageWriter(buffer, b"png").write(image)
    return bytes(buffer.data().data())


def _ico(images: dict[int, bytes]) -> bytes:
    """An icon file is a directory of sizes, then a PNG for each. A size of 256 is written as 0."""
    directory = struct.pack("<3H", 0, 1, len(images))
    offset = len(directory) + 16 * len(images)
    for size, png in images.items():
        directory += struct.pack("<4B2H2I", size % 256, size % 256, 0, 0, 1, 32, len(png), offset)
        offset += len(png)
    return directory + b"".join(images.values())


if __name__ == "__main__":
    drawn = {size: _png(size) for size in _SIZES}
    (ROOT / "resources" / "icon.png").write_bytes(drawn[256])
    (ROOT / "resources" / "icon.ico").write_bytes(_ico(drawn))
