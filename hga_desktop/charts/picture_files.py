"""Pictures as PNG, SVG and PDF."""

from pathlib import Path

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QRect, QRectF, QSize, QSizeF
from PySide6.QtGui import QImage, QPageSize, QPaintDevice, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgGenerator

from hga_desktop import APP_NAME
from hga_desktop.charts.pictures import Picture
from solver.writing import extension_of, fit_for_xml, write_atomically

IMAGE_KINDS = {".png": "PNG image", ".svg": "SVG drawing", ".pdf": "PDF document"}
SHARPNESS = 2  # a PNG's pixels for each of the picture's, unless a size is chosen
SCREEN_DPI = 96


def to_image(picture: Picture, size: QSize | None = None) -> QImage:
    """At any size the text stays in proportion to the chart."""
    natural = picture.natural_size()
    size = size or natural * SHARPNESS
    scale = min(size.width() / natural.width(), size.height() / min(natural.height(), 700))
    scale = max(scale, min(size.width() / 640, size.height() / 400, 1))
    image = QImage(size, QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(scale)
    image.fill(0xFFFFFFFF)
    _paint(picture, image, QSizeF(size) / scale)
    image.setDevicePixelRatio(1)
    return image


def write_picture(picture: Picture, path: Path, size: QSize | None = None) -> None:
    extension = extension_of(path, IMAGE_KINDS, "a chart")
    buffer, page = QBuffer(), picture.natural_size()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    if extension == ".png":
        to_image(picture, size).save(buffer, "PNG")  # type: ignore[call-overload]
    elif extension == ".svg":
        svg = QSvgGenerator()
        svg.setOutputDevice(buffer)
        svg.setResolution(SCREEN_DPI)
        svg.setSize(page)
        svg.setViewBox(QRect(0, 0, page.width(), page.height()))
        svg.setTitle(picture.title)
        svg.setDescription(f"Made with {APP_NAME}")
        _paint(picture, svg, QSizeF(page))
    else:
        pdf = QPdfWriter(buffer)
        pdf.setResolution(SCREEN_DPI)
        pdf.setTitle(picture.title)
        pdf.setCreator(APP_NAME)
        points = QSizeF(page) * 72 / SCREEN_DPI
        pdf.setPageSize(
            QPageSize(points, QPageSize.Unit.Point, "", QPageSize.SizeMatchPolicy.ExactMatch)
        )
        pdf.setPageMargins(QMarginsF())
        _paint(picture, pdf, QSizeF(page))
    data = bytes(buffer.data().data())
    if extension == ".svg":
        data = fit_for_xml(data.decode(errors="replace")).encode()
    write_atomically(path, data)


def _paint(picture: Picture, device: QPaintDevice, page: QSizeF) -> None:
    with QPainter(device) as painter:
        painter.setRenderHint(QPainter.RenderHint.TextAntialiasing)
        picture.paint(painter, QRectF(0, 0, page.width(), page.height()))
