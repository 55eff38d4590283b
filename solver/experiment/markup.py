"""A table of results, and how it is written as Markdown and as LaTeX."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby

from solver.writing.characters import printable

_LATEX = {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
_LATEX |= {"×": r"$\times$", "<": "$<$", ">": "$>$", "|": "$|$", "[": "{[}", "*": "{*}"}
_LATEX |= {sign: f"\\{sign}" for sign in "&%$#_{}"}


def show(cell: object) -> str:
    return "" if cell is None else f"{cell:.2f}" if isinstance(cell, float) else str(cell)


@dataclass(frozen=True, kw_only=True)
class Table:
    caption: str
    titles: list[str]
    rows: list[list[object]]
    names: Sequence[str] = ()  # of the columns, in CSV
    footer: Sequence[str] = ()
    words: Collection[int] = (0,)  # the columns that hold no numbers
    groups: Sequence[str] = ()  # for each column, a title that it shares with its neighbours
    bold: Collection[tuple[int, int]] = ()  # by row and column
    shows: Mapping[int, Callable[..., str]] = field(default_factory=dict)  # in place of `show`

    @property
    def full_titles(self) -> list[str]:
        groups = self.groups or [""] * len(self.titles)
        return [f"{g}: {t}" if g else t for g, t in zip(groups, self.titles, strict=True)]

    def without(self, *columns: int) -> "Table":
        kept = [at for at in range(len(self.titles)) if at not in columns]
        return replace(
            self,
            titles=[self.titles[at] for at in kept],
            rows=[[row[at] for at in kept] for row in self.rows],
            words=[new for new, at in enumerate(kept) if at in self.words],
            bold={(down, kept.index(at)) for down, at in self.bold if at in kept},
            shows={kept.index(at): show for at, show in self.shows.items() if at in kept},
        )

    def texts(self, escape: Callable[[str], str], bold: str) -> list[list[str]]:
        """Word the cells. `bold` is the markup for that, with %s in place of the text."""
        return [
            [
                (bold if (down, at) in self.bold else "%s")
                % escape("" if cell is None else self.shows.get(at, show)(cell))
                for at, cell in enumerate(row)
            ]
            for down, row in enumerate(self.rows)
        ]


def _one_line(text: str) -> str:
    return printable(" ".join(text.split()))


def markdown(table: Table) -> str:
    """Padded, so that it reads as a table in a terminal too."""

    def escape(text: str) -> str:
        return re.sub(r"([\\`*_\[\]|&~$]|<(?! )|>)", r"\\\1", _one_line(text))

    header, rows = [*map(escape, table.full_titles)], table.texts(escape, "**%s**")
    widths = [max(4, *map(len, column)) for column in zip(header, *rows, strict=True)]
    rule = ["-" * (width - 1) + ":-"[at in table.words] for at, width in enumerate(widths)]
    lines = [
        " | ".join(
            text.ljust(width) if at in table.words else text.rjust(width)
            for at, (text, width) in enumerate(zip(row, widths, strict=True))
        )
        for row in [header, rule, *rows]
    ]
    footer = [f"- {escape(line)}" for line in table.footer]
    return "\n".join([*(f"| {line} |" for line in lines), "", *footer, ""])


def latex(table: Table) -> str:
    """Write a tabular that needs no package, with its footer in paragraphs below it."""

    def escape(text: str) -> str:
        return "".join(_LATEX.get(sign, sign) for sign in _one_line(text))

    groups = [
        rf"\multicolumn{{{len([*own])}}}{{c}}{{{escape(group)}}}"
        for group, own in groupby(table.groups)
    ]
    header = [groups] * bool(groups) + [[*map(escape, table.titles)]]
    columns = "".join("rl"[at in table.words] for at in range(len(table.titles)))
    lines = [f"% {table.caption}", rf"\noindent\begin{{tabular}}{{{columns}}}", r"\hline"]
    for part in (header, table.texts(escape, r"\textbf{%s}")):
        lines += [*(" & ".join(row) + r" \\" for row in part), r"\hline"]
    notes = [rf"\par\smallskip\noindent {escape(line)}" for line in table.footer]
    return "\n".join([*lines, r"\end{tabular}", *notes, r"\par\bigskip", ""])
