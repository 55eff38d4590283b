"""A record of the choices that the paper's algorithm makes, for those who watch it.

A kernel writes to its tape only if it has one. The kinds of entry are in the `.pxd` beside this.
"""

import cython
import numpy as np
from numpy.typing import NDArray


class Tape:
    """Keeps entries of some kinds, each as its kind, its length and its numbers."""

    def __init__(self, kinds: int = -1) -> None:
        self.kinds, self.length = kinds, 0
        self.cells = np.empty(1 << 16, np.float64)

    def take(self) -> list[tuple[int, NDArray[np.float64]]]:
        """Return the entries, and empty the tape."""
        cells, entries = np.array(self.cells[: self.length], np.float64), []
        at = self.length = 0
        while at < len(cells):
            end = at + 2 + int(cells[at + 1])
            entries.append((int(cells[at]), cells[at + 2 : end]))
            at = end
        return entries

    def note(
        self, kind: cython.int, one: cython.double, two: cython.double, three: cython.double
    ) -> cython.void:
        if self._begin(kind, 3):
            self.cells[self.length - 3] = one
            self.cells[self.length - 2] = two
            self.cells[self.length - 1] = three

    def copy(
        self, kind: cython.int, values: cython.int[::1], first: cython.int, end: cython.int
    ) -> cython.void:
        if self._begin(kind, end - first):
            for place in range(first, end):
                self.cells[self.length - end + place] = values[place]

    def _begin(self, kind: cython.int, count: cython.int) -> cython.bint:
        """Make room for an entry, if its kind is kept."""
        if not kind & self.kinds:
            return False
        if self.length + 2 + count > self.cells.shape[0]:
            with cython.gil:
                self.cells = np.resize(self.cells, 2 * (self.length + 2 + count))
        self.cells[self.length] = kind
        self.cells[self.length + 1] = count
        self.length += 2 + count
        return True
