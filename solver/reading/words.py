"""Looks words up in the vocabulary under `resources`, whatever their case and spelling."""

import re
import tomllib
import unicodedata
from collections.abc import Iterator
from functools import cache, cached_property
from typing import Any

from solver.model.shop.kinds import ShopKind
from solver.resource_files import RESOURCES

Sense = tuple[str, int]  # a role, and how much doubt the name leaves: 0, 1 or LOOSE
LOOSE = 2
BRACKETED = re.compile(r"[(\uff08].*?[)\uff09]|\[.*?\]")
INFO = " (info)"  # ends the header of a column that only travels along, whatever it is called

_LEVELS = ("sure", "likely", "loose")
_NAMING = {"id", "no", "nr", "num", "number", "name", "code", "index", "idx", "ref"}
_FILLERS = {*_NAMING, "in", "n"}
# “Demand ID” is no quantity, and “No wait” is no wait.
_AMOUNTS = {"quantity", "duration", "per_piece", "setup", "teardown", "wait", "weight", "count"}


def words_of(text: str) -> list[str]:
    """Split a text into words without case, accents or punctuation."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:100].replace("º", " "))
    letters = unicodedata.normalize("NFKD", spaced.casefold().replace("ı", "i"))
    return re.findall(r"[^\W_]+", "".join(c for c in letters if not unicodedata.combining(c)))


def key_of(header: str) -> str:
    """Strip a header of its case, accents, punctuation, unit and words such as “No.”."""
    words = words_of(BRACKETED.sub(" ", header[:100]))
    return "".join(word for word in words if word not in _FILLERS and word not in UNITS)


def is_a_name(header: str) -> bool:
    """Tell whether a header ends or begins with a word such as “ID” or “No.”."""
    words = words_of(BRACKETED.sub(" ", header[:100]))
    return not _NAMING.isdisjoint(words[:1] * ("of" not in words) + words[-1:])


def unit_of(text: str) -> str | None:
    if re.search(r"(?i)[(\[/]std\b\.?[)\]/]", text):  # elsewhere it is short for “standard”
        return "hours"
    words = words_of(pattern("minimum").sub("", text))
    if "pph" in words or "uph" in words:
        return "hours"
    return next((UNITS[word] for word in words if word in UNITS), None)


def unit_in_cell(text: str) -> str | None:
    return unit_of(text) or {"std": "hours", "d": "days"}.get(text.lower().rstrip("."))


def kind_in(cell: object) -> ShopKind | None:
    """Return the kind of shop that a cell names, as in “open” or “Permutation flow shop”."""
    words = [word for word in words_of(str(cell)) if word not in ("flow", "shop")]
    return next((kind for kind in ShopKind if words == [kind]), None)


@cache
def word_lists() -> dict[str, Any]:
    files = sorted((RESOURCES / "vocabulary").glob("*.toml"))
    return {k: v for file in files for k, v in tomllib.loads(file.read_text("utf-8")).items()}


UNITS = {word: unit for unit, words in word_lists()["units"].items() for word in words.split()}


@cache
def pattern(name: str) -> re.Pattern[str]:
    patterns = word_lists()["patterns"]
    text = re.sub(r"\{([a-z_]+)\}", lambda found: patterns[found[1]], patterns[name])
    return re.compile(text.replace("\n", ""), re.IGNORECASE)


def names_at(section: str, role: str, level: str = "sure") -> Iterator[str]:
    for name in filter(None, re.split(r",\s+", word_lists()[section][role].get(level, ""))):
        yield from names_at(*name[1:].split(".")) if name[0] == "@" else [name]


class Vocabulary:
    """Tells the role that some sections give a name. Of two sections, the later one holds."""

    def __init__(self, *sections: str) -> None:
        self._sections = sections

    @cached_property
    def _senses(self) -> dict[str, Sense]:
        senses = {
            "".join(words_of(name)): (role, doubt)
            for section in self._sections
            for role in word_lists()[section]
            for doubt, level in enumerate(_LEVELS)
            for name in names_at(section, role, level)
        }
        return {
            name + filler: sense
            for name, sense in senses.items()
            for filler in ("id", "no", "nr", "name", "number")
            if (len(name) > 2 or sense[1] < LOOSE) and sense[0] not in _AMOUNTS
        } | senses

    def sense(self, header: str) -> Sense | None:
        if header.endswith(INFO):
            return None
        whole = "".join(words_of(BRACKETED.sub(" ", header[:100])))
        sense = self._senses.get(key_of(header))
        is_amount = sense is not None and sense[0] in _AMOUNTS
        return self._senses.get(whole) or (None if is_amount and is_a_name(header) else sense)

    def role(self, header: str) -> str | None:
        sense = self.sense(header)
        return sense[0] if sense else None


COLUMNS = Vocabulary("columns")
EVERY_MACHINE = Vocabulary("every_machine")
_HELPERS, _PIECES = Vocabulary("helpers"), Vocabulary("pieces")


def pieces_per(unit: object) -> int:
    """Return how many pieces a unit of quantity is, or 0 if it counts no pieces."""
    return int(_PIECES.role(str(unit)) or 0)


def names_a_helper(text: str) -> bool:
    """Whether a resource's name or type is that of a person or a tool: “Press operator 2”."""
    words = [word for word in re.sub(r"\d", " ", " ".join(words_of(text))).split() if word[1:]]
    # “Tool grinder” is a machine, and “Operator Smith” is none.
    return bool(words) and bool(_HELPERS.role(words[-1]) or _HELPERS.role(words[0]) == "person")
