"""Reads a file or a text, asking what the reader can't tell for as long as the user answers."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from hga_desktop.controllers.runner import in_background
from hga_desktop.dialogs.base import Role, ask, complain
from hga_desktop.dialogs.columns import ColumnsDialog
from hga_desktop.dialogs.encodings import EncodingDialog
from hga_desktop.dialogs.question import QuestionDialog
from hga_desktop.project.source_files import Replies, remember_replies, replies_about
from solver import InputError
from solver.reading import (
    AnswerNeeded,
    ColumnsNeeded,
    Question,
    Reading,
    WrongEncoding,
    load,
    load_text,
    read_bytes,
)

PASTED = "The pasted text"


class Declined(Exception):
    """The user would rather not answer."""


def read_file(parent: QWidget, path: Path, replies: Replies | None = None) -> Reading | None:
    """What was said about the file before still holds."""
    replies = replies or replies_about(path)
    reading = _Interview(parent, path, partial(load, path), replies).reading()
    if reading:
        remember_replies(path, replies)
    return reading


def read_pasted(parent: QWidget, text: str) -> Reading | None:
    return _Interview(parent, None, partial(load_text, text, "Pasted shop"), Replies()).reading()


def ask_encoding(parent: QWidget, path: Path, guess: str | None) -> str | None:
    try:
        return EncodingDialog(parent, read_bytes(path), guess).ask()
    except InputError as error:
        complain(parent, f"{path.name} can't be opened.", error)
        return None


class _Interview:
    def __init__(
        self, parent: QWidget, path: Path | None, read: Callable[..., Reading], replies: Replies
    ) -> None:
        self._parent, self._path, self._read, self._replies = parent, path, read, replies
        self._what = path.name if path else PASTED
        self._told: dict[str, object] = {"answers": replies.answers}

    def reading(self) -> Reading | None:
        try:
            while (reading := self._attempt()) is None:
                pass
        except Declined:
            return None
        except InputError as error:
            complain(self._parent, f"{self._what} can't be opened.", self._cause(error))
            return None
        return reading

    def _attempt(self) -> Reading | None:
        """None if there is more to tell the reader now."""
        try:
            reading = in_background(self._parent, "Reading…", partial(self._read, **self._told))
        except ColumnsNeeded as question:
            self._tell_columns(question)
        except AnswerNeeded as needed:
            self._tell_answer(needed.question)
        except WrongEncoding as error:
            self._tell_encoding(error)
        else:
            unanswered = [each for each in reading.questions if each.answer is None]
            if reading.guessed_encoding and self._replies.encoding and "encoding" not in self._told:
                self._told["encoding"] = self._replies.encoding
            elif unanswered and self._path is None:  # a text can't be read again later
                self._tell_answer(unanswered[0])
            else:
                return reading
        return None

    def _tell_columns(self, question: ColumnsNeeded) -> None:
        replies = self._replies
        if "columns" in self._told or not replies.columns or replies.header != [*question.header]:
            if not (columns := ColumnsDialog(self._parent, question).ask()):
                raise Declined
            replies.header, replies.columns = [*question.header], dict(columns)
        self._told["columns"] = replies.columns

    def _tell_answer(self, question: Question) -> None:
        if not (answer := QuestionDialog(self._parent, self._what, question).ask()):
            raise Declined
        self._replies.answers[question.key] = answer

    def _tell_encoding(self, error: WrongEncoding) -> None:
        if self._path is None:
            raise error
        if "encoding" in self._told or not self._replies.encoding:
            answers = {"Choose Encoding…": Role.AcceptRole, "Cancel": Role.RejectRole}
            headline = f"{self._what} can't be opened."
            if ask(self._parent, headline, self._cause(error), answers) == "Cancel":
                raise Declined
            if not (encoding := ask_encoding(self._parent, self._path, None)):
                raise Declined
            self._replies.encoding = encoding
        self._told["encoding"] = self._replies.encoding

    def _cause(self, error: InputError) -> str:
        return str(error).removeprefix(f"{self._what}: ")
