"""What is known about the files that shops come from."""

import json
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from hga_desktop.project.storage import preferences

MOST_REMEMBERED = 200
_KEY = "replies"


@dataclass
class Replies:
    """What the user has said about a file. Each is used only if the reader asks the same again."""

    answers: dict[str, str] = field(default_factory=dict)
    encoding: str | None = None
    header: list[str] = field(default_factory=list)
    columns: dict[str, str | int] = field(default_factory=dict)  # of a table with that header


def replies_about(path: Path) -> Replies:
    with suppress(TypeError, KeyError):
        return Replies(**_stored()[str(path.absolute())])
    return Replies()


def remember_replies(path: Path, replies: Replies) -> None:
    stored = _stored()
    if stored.pop(str(path.absolute()), None) or replies != Replies():
        kept = [*stored.items(), (str(path.absolute()), asdict(replies))][-MOST_REMEMBERED:]
        preferences().setValue(_KEY, json.dumps(dict(kept)))


def stamp_of(path: Path) -> str:
    """Changes whenever the file does. Empty if it isn't there."""
    try:
        status = path.stat()
    except OSError:
        return ""
    return f"{status.st_mtime_ns} {status.st_size}"


def _stored() -> dict[str, Any]:
    with suppress(ValueError, TypeError):
        return dict(json.loads(str(preferences().value(_KEY, "{}"))))
    return {}
