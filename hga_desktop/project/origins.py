"""Where a shop's tables come from: a file, several files or a folder."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from solver.reading import files_in, is_folder, reachable
from solver.writing import is_same_file

_SEPARATOR = "\t"
_BETWEEN_FILES = ", "  # in a stamp


@dataclass(frozen=True)
class Origin:
    paths: tuple[Path, ...]  # absolute; they may since have changed or gone

    @classmethod
    def of(cls, paths: Iterable[Path]) -> "Origin":
        return cls(tuple(sorted({path.absolute() for path in paths})))

    @classmethod
    def from_key(cls, key: str) -> "Origin":
        return cls(tuple(map(Path, key.split(_SEPARATOR))))

    @property
    def key(self) -> str:
        """The text by which the preferences know it."""
        return _SEPARATOR.join(map(str, self.paths))

    @property
    def name(self) -> str:
        first, *others = self.paths
        return f"{first.name} and {len(others)} more" if others else first.name or str(first)

    @property
    def is_folder(self) -> bool:
        return is_folder(self.paths[0])

    def files(self) -> list[Path]:
        """List the files that a reading takes."""
        return files_in(self.paths[0]) if self.is_folder else [*self.paths]

    def holds(self, path: Path) -> bool:
        return any(is_same_file(each, path) for each in self.files())

    def stamp(self) -> str:
        """Make a text that changes whenever a file does. It is empty if one isn't there."""
        try:
            found = [reachable(path).stat() for path in self.files()]
        except OSError:
            return ""
        return _BETWEEN_FILES.join(f"{status.st_mtime_ns} {status.st_size}" for status in found)


def has_several_files(stamp: str) -> bool:
    """Tell it from the stamp, since the disk may be a share that is slow to answer."""
    return _BETWEEN_FILES in stamp


def changed_files(files: Sequence[Path], stamp: str, earlier: str) -> list[Path]:
    """List the files that two stamps differ in, or none if files have come or gone."""
    now, then = stamp.split(_BETWEEN_FILES), earlier.split(_BETWEEN_FILES)
    if not len(files) == len(now) == len(then):
        return []
    return [path for path, new, old in zip(files, now, then, strict=True) if new != old]


def saved_at(stamp: str) -> int:
    """Tell when the newest of a stamp's files was saved, or 0 if that isn't known."""
    times = (each.partition(" ")[0] for each in stamp.split(_BETWEEN_FILES))
    return max((int(each) for each in times if each.isdecimal()), default=0)
