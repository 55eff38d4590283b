"""The Help menu, and the choice of theme."""

from collections.abc import Callable

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QTextBrowser, QWidget

from hga_desktop import APP_NAME
from hga_desktop.actions import Actions
from hga_desktop.widgets import theme
from hga_desktop.widgets.parts import column, named
from hga_desktop.widgets.sizes import open_at
from solver import RESOURCES, __version__

_OTHER_KEYS = (
    ("Chart: select an operation", "Arrow keys"),
    ("Chart: cancel a drag, or select nothing", "Esc"),
    ("Chart: zoom about the pointer", "Wheel"),
    ("Chart: scroll the rows", "Shift+Wheel"),
    ("Convergence: step through the improvements", "Left, Right"),
    ("Tables: sort by the cursor's column", "Space"),
    ("Shop list: remove", "Del"),
)


class Helping:
    def __init__(self, window: QWidget, actions: Actions) -> None:
        self._window, self._actions = window, actions

    def guide(self) -> None:
        self._show("Guide", _page("guide"), 660, 600)

    def shortcuts(self) -> None:
        native = QKeySequence.SequenceFormat.NativeText
        keys = [
            (command.text.replace("&", "").rstrip("…"), action.shortcut().toString(native))
            for command, action in self._actions.by_command.items()
            if command.keys and action.isVisible()
        ]
        rows = "".join(
            f"<tr><td>{what}</td><td><b>{key}</b></td></tr>" for what, key in [*keys, *_OTHER_KEYS]
        )
        self._show(
            "Keyboard Shortcuts", f"<table cellpadding=3 width=100%>{rows}</table>", 500, 600
        )

    def about(self) -> None:
        self._show(f"About {APP_NAME}", f"# {APP_NAME} {__version__}\n\n{_page('about')}", 540, 400)

    def _show(self, title: str, content: str, width: int, height: int) -> None:
        dialog, page = QDialog(self._window), named(QTextBrowser(), title)
        page.document().setDocumentMargin(14)
        (page.setHtml if content.startswith("<") else page.setMarkdown)(content)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(dialog.reject)
        dialog.finished.connect(dialog.deleteLater)
        dialog.setWindowTitle(title)
        dialog.setLayout(column(page, buttons, margin=10))
        open_at(dialog, width, height)
        dialog.show()


def _page(name: str) -> str:
    return (RESOURCES / "help" / f"{name}.md").read_text(encoding="utf-8")


class Appearance:
    def __init__(self, repaint: Callable[[], None]) -> None:
        self._repaint = repaint
        self._choice = "system"

    def follow_system(self) -> None:
        self._choose("system")

    def light(self) -> None:
        self._choose("light")

    def dark(self) -> None:
        self._choose("dark")

    def apply(self) -> None:
        theme.apply(self._choice)
        self._repaint()

    def _choose(self, choice: str) -> None:
        self._choice = choice
        self.apply()
