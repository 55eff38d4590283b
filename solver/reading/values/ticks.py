"""Cells that say yes or no."""

from solver.reading.tables.cells import cell_text
from solver.reading.words import Vocabulary, pattern, words_of

_SIGNS = dict.fromkeys("xX×✓✔☑✅☒●•○√+1", True) | dict.fromkeys("-–—☐0", False)
_IS_OVER = {"done": True, "cancelled": True, "held": False, "blocked": False, "open": False}
_WORDS, _NOTHING, _UNDATED = Vocabulary("ticks"), Vocabulary("nothing"), Vocabulary("undated")


def tick(cell: object) -> bool | None:
    """None if the cell says something else."""
    text = cell_text(cell).rstrip("\ufe0f")
    if not text or text in _SIGNS:
        return _SIGNS.get(text, False)
    return {"yes": True, "no": False}.get(_WORDS.role(text) or "")


def says_done(cell: object) -> bool | None:
    """What a word such as “Complete” or “In progress” says."""
    text = cell_text(cell)
    return text == "100%" or _IS_OVER.get(state_in(cell))


def says_held(cell: object) -> bool:
    return state_in(cell) == "held"


def holds_an_order(cell: object) -> bool:
    """Tell whether an order's own status holds it. Unlike a step's, “Blocked” does."""
    return state_in(cell) in ("held", "blocked")


def denies_a_hold(cell: object) -> bool:
    return bool(pattern("not_held").fullmatch(" ".join(words_of(cell_text(cell)))))


def is_undated(cell: object) -> bool:
    """Tell whether a cell says that its date is not known yet, as “TBD” and “?” do."""
    return isinstance(cell, str) and bool(_UNDATED.role(cell) or not cell.strip("?"))


def state_in(cell: object) -> str:
    """Return "done", "cancelled", "held", "blocked" or "open" for words that say so."""
    text = cell_text(cell)
    if pattern("held").search(" ".join(words_of(text))):
        return "open" if denies_a_hold(cell) else "held"
    return _WORDS.role(text) or ""


def names_nothing(text: str) -> bool:
    """Tell whether a cell that could hold names is empty, a dash, or a word such as “none”."""
    return text in ("", "-", "–", "—") or bool(_NOTHING.role(text))
