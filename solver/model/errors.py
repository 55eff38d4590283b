"""The errors and notices about input that the solver can't take as it is."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import StrEnum, auto
from typing import NamedTuple


class Place(NamedTuple):
    """Where something stands in the input, as far as that is known."""

    words: str  # as a message names it, such as “Line 4, column 2”
    sheet: str | None = None  # None in a lone text, and after another place of the same sheet
    row: int | None = None  # or line, from 1 and with the header, as a spreadsheet counts
    column: int | None = None  # from 0

    def __str__(self) -> str:
        return self.words

    @classmethod
    def line(cls, number: int, column: int | None = None) -> "Place":
        """Return a place in a lone text."""
        within = "" if column is None else f", column {column + 1}"
        return cls(f"Line {number}{within}", None, number, column)

    @classmethod
    def of_sheet(cls, name: str | None, row: int | None = None) -> "Place":
        """Return a workbook's sheet, or a row of it."""
        return cls(f"Sheet “{name}”" + (f", row {row}" if row else ""), name, row)

    def error(self, *cause: "Wording") -> "FormatError":
        """Return an error that names this place and, after a colon, the cause."""
        return FormatError(self, ": ", *cause)


class MessageKind(StrEnum):
    """The messages that code tells apart. Projects save these names."""

    OTHER = auto()
    QUESTION = auto()  # says which choice holds; the subject is the question's key
    ASSUMED_START = auto()
    UNREADABLE = auto()  # a cell was left out


class DoubtKind(StrEnum):
    """Why a plan may be wrong though its tables were read. Mappings save these names."""

    QUESTION = auto()  # has no answer yet, so its likeliest choice holds
    GUESSED = auto()  # a role or a meaning, from a part of a header or from the cells alone
    JOINED = auto()
    UNUSED_COLUMN = auto()
    UNUSED_TABLE = auto()
    UNREAD_ROWS = auto()
    UNREADABLE = auto()
    UNMATCHED = auto()  # a name that one table has and another lacks
    ALTERNATIVES = auto()  # rows that could be steps or alternatives
    CLOSES_ALL = auto()
    QUANTITY_UNIT = auto()
    UNPLANNABLE = auto()
    ENCODING = auto()
    EXPORT = auto()  # the program that wrote the table may compute otherwise


@dataclass(frozen=True)
class Message:
    """A notice, a doubt, or what an error or a question says. Its text is its parts in a row.

    A notice tells of something harmless. A doubt says that the plan may be wrong.
    """

    parts: tuple[str | Place, ...]
    kind: MessageKind = MessageKind.OTHER
    subject: str = ""  # what it is about, where code needs to know that
    doubt: DoubtKind | None = None

    @classmethod
    def of(
        cls, *parts: "Wording", kind: MessageKind = MessageKind.OTHER, subject: str = ""
    ) -> "Message":
        """Join texts, places and other messages. A place inside an f-string would be lost."""
        groups = (each.parts if isinstance(each, Message) else (each,) for each in parts)
        return cls(tuple(part for group in groups for part in group), kind, subject)

    def __str__(self) -> str:
        return "".join(map(str, self.parts))

    def doubted(self, doubt: DoubtKind, subject: str = "") -> "Message":
        return replace(self, doubt=doubt, subject=subject or self.subject)

    @property
    def key(self) -> str:
        """What a mapping remembers of a doubt that has been accepted."""
        return f"{self.doubt}: {self.subject}"

    @property
    def place(self) -> Place | None:
        """The first place that it names."""
        return next((each for each in self.parts if isinstance(each, Place)), None)


Wording = str | Place | Message


class Notices(list[Message]):
    """Collects what a reading has rounded, assumed or left out."""

    def add(
        self, *parts: Wording, kind: MessageKind = MessageKind.OTHER, subject: str = ""
    ) -> None:
        self.append(Message.of(*parts, kind=kind, subject=subject))

    def doubt(self, kind: DoubtKind, subject: str, *parts: Wording) -> None:
        """Add a doubt, unless it was just raised. It is accepted for this `subject` only."""
        if not any((each.doubt, each.subject) == (kind, subject) for each in self[-100:]):
            self.append(Message.of(*parts).doubted(kind, subject))


class InputError(ValueError):
    """Bad input. The message names the place and the cause, and is fit to show to a user."""

    def __init__(self, *parts: Wording, subject: str = "") -> None:
        # A file's name may later be put in front of the error's text, but not of its message.
        self.message = Message.of(*parts, subject=subject)
        super().__init__(str(self.message))


class FormatError(InputError):
    """A file can't be read or written. The message names the place, the cause, and what to do."""


class InvalidSchedule(InputError):
    """A schedule breaks a rule of its shop."""


class OutOfHours(InvalidSchedule):
    """A schedule needs a machine after the last moment at which it is ever open."""


class FitsNowhere(OutOfHours):
    """No stretch of open time is long enough for an unbroken run of a job on a machine."""

    def __init__(self, message: "Wording", job: str = "", machine: str = "") -> None:
        super().__init__(message)
        self.job, self.machine = job, machine


class Notice(UserWarning):
    """Input was taken, but something in it was rounded or left out."""


class Doubt(Notice):
    """Input was taken, but in a way that may make the plan wrong."""


def counted(count: int, noun: str) -> str:
    plural = "people" if noun == "person" else f"{noun}s"
    return f"{count:,} {noun if count == 1 else plural}"


def listed(items: Sequence[str], most: int = 6) -> str:
    """Join the first few items for a message, and count the rest: “A, B and 3 more”."""
    more = f" and {len(items) - most:,} more" if len(items) > most else ""
    return ", ".join(items[:most]) + more


def quoted(value: object) -> str:
    """Quote a piece of the user's file, cut short enough for a one-line message."""
    text = "".join(c if c.isprintable() else "\ufffd" for c in " ".join(str(value)[:200].split()))
    return f"“{text}”" if len(text) <= 40 else f"“{text[:39]}…”"
