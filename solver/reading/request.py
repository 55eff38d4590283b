"""What a reading was told, and what it has to say and to ask in return."""

from collections import abc
from dataclasses import dataclass, field
from datetime import datetime
from operator import methodcaller

from solver.ledger.ledger import Ledger
from solver.model.errors import (
    DoubtKind,
    FormatError,
    InputError,
    Message,
    MessageKind,
    Notices,
    Wording,
    quoted,
)
from solver.model.shop.kinds import ShopKind, kind_named
from solver.reading.mapping.model import Mapping
from solver.reading.mapping.sheet import InputSheet
from solver.reading.mapping.totals import Totals
from solver.reading.words import word_lists

# A column's header, its spreadsheet letter, or its number counted from 1.
Columns = abc.Mapping[str, str | int]
Answers = abc.Mapping[str, str]  # a question's key, and the value of a choice


@dataclass(frozen=True)
class Choice:
    value: str
    title: str
    consequence: str


@dataclass(frozen=True)
class Question:
    """Something in a file that could go either way."""

    key: str
    text: Message
    choices: tuple[Choice, ...]
    default: str | None  # without one, the file can't be read until there is an answer
    answer: str | None = None

    @property
    def taken(self) -> Choice | None:
        value = self.answer or self.default
        return next((choice for choice in self.choices if choice.value == value), None)

    @property
    def others(self) -> list[Choice]:
        return [choice for choice in self.choices if choice != self.taken]

    @property
    def notice(self) -> Message:
        taken = f" {self.taken.title}: {self.taken.consequence}." if self.taken else ""
        notice = Message.of(self.text, taken, kind=MessageKind.QUESTION, subject=self.key)
        return notice if self.answer else notice.doubted(DoubtKind.QUESTION)


def answers_taken(questions: abc.Iterable[Question]) -> dict[str, str]:
    return {each.key: each.taken.value for each in questions if each.taken}


class AnswerNeeded(FormatError):
    """No guess would be safe. Read again with an answer to the question."""

    def __init__(self, message: Wording, question: Question | None = None) -> None:
        super().__init__(message)
        self.question = question or Question("", self.message, (), None)
        self.further: list[AnswerNeeded] = []  # what would be asked next


@dataclass
class Request:
    plan_start: datetime | None = None
    answers: Answers = field(default_factory=dict)
    notices: Notices = field(default_factory=Notices)
    questions: list[Question] = field(default_factory=list)
    ledgers: list[Ledger] = field(default_factory=list)  # of the shops that were read from tables
    mapping: Mapping | None = None  # by which they were read
    sheets: list[InputSheet] = field(default_factory=list)  # that were read
    totals: list[Totals] = field(default_factory=list)

    @property
    def kind(self) -> ShopKind | None:
        """The kind of shop that was answered. It holds for any source, asked for or not."""
        return kind_named(self.answers["kind"]) if "kind" in self.answers else None

    def ask(self, key: str, where: Wording, default: str | None, **facts: object) -> str:
        """Note a question of the vocabulary, and return the value of the choice that holds."""
        words, answer = word_lists()["questions"][key], self.answers.get(key)
        if (value := answer or default) and any(asked.key == key for asked in self.questions):
            return value  # a question may come up on every row, and wording it is slow
        filled = methodcaller("format", **facts)
        text = Message.of(where, filled(words["text"]))
        choices = [Choice(value, *map(filled, own)) for value, own in words["choices"].items()]
        question = Question(key, text, tuple(choices), default, answer)
        if question.taken is None:
            if answer is None:
                raise AnswerNeeded(text, question)
            values = " or ".join(choice.value for choice in choices)
            raise InputError(f"The answer to “{key}” can be {values}, but not {quoted(answer)}.")
        self.questions.append(question)
        self.notices.append(question.notice)
        return question.taken.value
