"""A table of results, and how it is written as Markdown and as LaTeX."""

import re
import textwrap
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import ROUND_HALF_UP, Decimal, localcontext
from itertools import groupby

from solver.writing.characters import printable

_LATEX = {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
_LATEX |= {"×": r"$\times$", "<": "$<$", ">": "$>$", "|": "$|$", "[": "{[}", "*": "{*}"}
_LATEX |= {sign: f"\\{sign}" for sign in "&%$#_{}"}
# What fits a page of LaTeX's class `article` in small print, in letters and in lines.
_PAGE_WIDTH, _PAGE_HEIGHT, _CELL_WIDTH, _COLUMN_GAP = 78, 45, 22, 1.3


def show(cell: object, places: int = 2) -> str:
    """Round halves up, whichever way their binary fractions lean."""
    if not isinstance(cell, float):
        return "" if cell is None else str(cell)
    with localcontext(rounding=ROUND_HALF_UP):
        return f"{Decimal(f'{cell:.9f}'):.{places}f}"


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
            groups=[group for at, group in enumerate(self.groups) if at in kept],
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
    """Write tabulars that need no package and fit a page, with the footer in paragraphs below."""
    lines = [f"% {table.caption}", r"{\footnotesize\raggedright\setlength{\tabcolsep}{3pt}"]
    for part in _narrow_parts(table):
        groups = [
            rf"\multicolumn{{{len([*own])}}}{{c}}{{{_stacked(group, 'c')}}}"
            for group, own in groupby(part.groups)
        ]
        header = [groups] * bool(groups) + [[*map(_stacked, part.titles)]]
        columns = "".join("rl"[at in part.words] for at in range(len(part.titles)))
        rows = part.texts(_stacked, r"\textbf{%s}")
        heights = [1 + max(cell.count("\\\\") for cell in row) for row in rows]
        for page in _filling(heights, _PAGE_HEIGHT):
            lines += [rf"\begin{{tabular}}{{{columns}}}", r"\hline"]
            for section in (header, [rows[at] for at in page]):
                lines += [*(" & ".join(row) + r" \\" for row in section), r"\hline"]
            lines.append(r"\end{tabular}\par\medskip")
    notes = [rf"{_escaped(line)}\par\smallskip" for line in table.footer]
    return "\n".join([*lines, *notes, r"}\bigskip", ""])


def _escaped(text: str) -> str:
    return "".join(_LATEX.get(sign, sign) for sign in _one_line(text))


def _stacked(text: str, side: str = "l") -> str:
    """Escape a cell, and break it into lines if it is long."""
    lines = [*map(_escaped, textwrap.wrap(_one_line(text), _CELL_WIDTH))]
    if len(lines) < 2:
        return "".join(lines)
    return rf"\begin{{tabular}}[t]{{@{{}}{side}@{{}}}}" + r"\\".join(lines) + r"\end{tabular}"


def _narrow_parts(table: Table) -> Iterator[Table]:
    """Share the columns among tables that fit a page. Each repeats those that name the rows."""
    columns = zip(table.titles, *table.texts(_one_line, "%s"), strict=True)
    widths = [min(max(map(len, each)), _CELL_WIDTH) + _COLUMN_GAP for each in columns]
    repeated = table.groups.count("") or len(table.words)
    others = range(repeated, len(widths))
    blocks = [
        [*own] for _, own in groupby(others, table.groups.__getitem__ if table.groups else None)
    ]
    least = _CELL_WIDTH * bool(table.groups)
    sizes = [max(sum(widths[at] for at in block), least) for block in blocks]
    for part in _filling(sizes, _PAGE_WIDTH - sum(widths[:repeated])):
        yield table.without(*{*others}.difference(*(blocks[at] for at in part)))


def _filling(sizes: Sequence[float], room: float) -> list[list[int]]:
    """Cut the places of a list into stretches whose sizes fit the room."""
    parts: list[list[int]] = [[]]
    for at, size in enumerate(sizes):
        if parts[-1] and size + sum(sizes[each] for each in parts[-1]) > room:
            parts.append([])
        parts[-1].append(at)
    return parts
