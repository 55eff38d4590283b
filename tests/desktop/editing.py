"""Works the shop's editor with the keyboard."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

KEYS = {"\t": Qt.Key.Key_Tab, "\n": Qt.Key.Key_Return, "\b": Qt.Key.Key_Backspace}


def sheet(app, title=None):
    app.keys("Ctrl+2")
    if title:
        app.workspace.editor.show_sheet(title)
    return app.workspace.editor.table


def type_keys(text):
    for sign in text:
        QTest.keyClick(QApplication.focusWidget(), KEYS.get(sign, sign))
    QApplication.processEvents()


def type_at(app, row, column, text, title=None):
    """Row -1 is the blank one. A column is a number, or the start of its header."""
    table = sheet(app, title)
    if isinstance(column, str):
        column = next(at for at, head in enumerate(table.rows.header) if head.startswith(column))
    table.go_to(row % table.rows.rowCount(), column)
    type_keys(text)
    return table


def cursor(table):
    return table.currentIndex().row(), table.currentIndex().column()


def tabs(app):
    bar = app.workspace.editor.tabs
    return [bar.tabText(at) for at in range(bar.count())] if bar.isVisible() else []


def verdict(app):
    return app.workspace.editor.verdict.text()


def paste(app, text):
    QApplication.clipboard().setText(text)
    app.keys("Ctrl+V")
