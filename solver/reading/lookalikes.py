"""Names that were probably meant as one."""

import re
import unicodedata
from collections.abc import Iterable

from solver.model.instance import Instance
from solver.reading.errors import listed, quoted

_BETWEEN_DIGITS = re.compile(r"(?<=\d)[\W_]+(?=\d)")


def likeness(name: str) -> str:
    """Equal for names that differ only in case, width, spacing or punctuation."""
    name = unicodedata.normalize("NFKC", name).casefold()
    # 1-12 is not 11-2.
    return (
        name
        if name.isalnum()
        else "/".join(re.sub(r"[\W_]", "", part) for part in _BETWEEN_DIGITS.split(name))
    )


def point_out_lookalikes(shop: Instance, notices: list[str]) -> None:
    for kind, parts in (("Jobs", shop.jobs), ("Machines", shop.machines)):
        if twins := _twins(part.name for part in parts):
            also = f" So were {listed(twins[1:], 4)}." if twins[1:] else ""
            notices.append(
                f"{kind} {twins[0]} were taken as two.{also} If they are one, spell them alike."
            )


def _twins(names: Iterable[str]) -> list[str]:
    seen: dict[str, str] = {}
    return [
        f"{quoted(twin)} and {quoted(name)}"
        for name in names
        if (twin := seen.setdefault(likeness(name) or name, name)) != name
    ]
