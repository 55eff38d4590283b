"""Lets the user say which encoding a text file is in."""

from PySide6.QtWidgets import QPlainTextEdit, QWidget

from hga_desktop.dialogs.base import FormDialog, complain
from hga_desktop.project.origins import Origin
from hga_desktop.widgets.parts import choice, label, named
from hga_desktop.widgets.sizes import open_at
from solver import InputError
from solver.reading import CODE_PAGES, read_bytes

PREVIEW_LINES = 12
SAMPLE_BYTES = 1_000_000


def ask_encoding(parent: QWidget, origin: Origin, guess: str | None) -> str | None:
    files = origin.files()
    texts = [path for path in files if path.suffix.lower() in (".csv", ".tsv", ".txt", ".json")]
    try:
        data = b"\n".join(read_bytes(path)[: SAMPLE_BYTES // len(files)] for path in texts or files)
    except InputError as error:
        complain(parent, f"{origin.name} can't be opened.", error)
        return None
    return EncodingDialog(parent, data, guess).ask()


class EncodingDialog(FormDialog):
    def __init__(self, parent: QWidget, data: bytes, guess: str | None) -> None:
        super().__init__(parent, "Choose the Encoding", "Open")
        lines = [line[:200] for line in data.splitlines() if not line.isascii()]
        self._sample = b"\n".join(lines[:PREVIEW_LINES])
        self.pages = choice("Encoding", (f"{title} ({page})" for page, title in CODE_PAGES.items()))
        self.preview = named(QPlainTextEdit(readOnly=True), "Lines with accents")
        self.fill(label("Choose the one in which the names look right."), self.pages, self.preview)
        open_at(self, 520, 340)
        self.pages.currentIndexChanged.connect(self._show_sample)
        self.pages.setCurrentIndex(list(CODE_PAGES).index(guess) if guess else 0)
        self._show_sample()

    def ask(self) -> str | None:
        return self._page() if self.confirmed() else None

    def _page(self) -> str:
        return list(CODE_PAGES)[self.pages.currentIndex()]

    def _show_sample(self) -> None:
        self.preview.setPlainText(self._sample.decode(self._page(), errors="replace"))
