"""A user's own algorithm: what it is called, and how it is found in a Python file."""

import ast
import hashlib
import re
import sys
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from types import ModuleType
from typing import Any

from solver.files.opening import FilePath, naming, read_bytes
from solver.model.errors import InputError, listed, quoted

ARGUMENTS = ["shop", "seed", "report"]
_FILE_AND_FUNCTION = re.compile(r"(.+\.py)(?::(\w+))?", re.IGNORECASE)


@dataclass(frozen=True)
class Source:
    """A function in a file, with the file's text as it was when it was loaded."""

    path: Path
    function: str
    text: bytes = field(repr=False)

    def __call__(self, *arguments: Any) -> Any:
        """Run the file afresh and call the function, so that runs share no global variables."""
        module = ModuleType(f"_algorithm_{hashlib.sha256(self.text).hexdigest()[:12]}")
        module.__file__ = str(self.path)
        sys.modules[module.__name__] = module  # where dataclasses look for it
        exec(compile(self.text, self.path, "exec"), vars(module))
        return getattr(module, self.function)(*arguments)


@dataclass(frozen=True)
class Algorithm:
    """An engine that is a Python function of `shop, seed, report`.

    Only `name` and `digest` are ever saved, so one that comes from a saved file can't be run.
    """

    name: str
    digest: str = ""  # of the file's text; a function that was passed directly has none
    function: Callable[..., Any] | None = field(default=None, compare=False, repr=False)
    _identity: int = field(default=0, repr=False)  # tells apart functions that have no digest

    @classmethod
    def of(cls, function: Callable[..., Any], name: str = "") -> "Algorithm":
        known_as = getattr(getattr(function, "func", function), "__name__", "Own algorithm")
        return cls(name or known_as, function=function, _identity=id(function))

    def __str__(self) -> str:
        return self.name

    @property
    def path(self) -> Path | None:
        return self.function.path if isinstance(self.function, Source) else None

    def reloaded(self) -> "Algorithm":
        """Return the algorithm as its file has it now."""
        if not isinstance(source := self.function, Source):
            return self
        return load_algorithm(source.path, source.function)


def engine_named(text: str) -> str | Algorithm:
    """Load `FILE.py` or `FILE.py:function`. Any other text is left as the name of an engine."""
    found = _FILE_AND_FUNCTION.fullmatch(text)
    return load_algorithm(found[1], found[2]) if found else text


def load_algorithm(path: FilePath, function: str | None = None) -> Algorithm:
    """Load the named function, or the file's only algorithm. Nothing is run yet."""
    first, *others = found = algorithms_in(path, function)
    if others:
        raise InputError(
            f"{Path(path).name} has several algorithms. Name one: {listed([*map(str, found)])}."
        )
    return first


def algorithms_in(path: FilePath, function: str | None = None) -> list[Algorithm]:
    """Load the named function, or else each one whose parameters begin `shop, seed, report`."""
    path = Path(path).absolute()
    with naming(path):
        text = read_bytes(path)
    parameters = _functions_in(text, path)
    fitting = [
        name
        for name, each in parameters.items()
        if each[: len(ARGUMENTS)] == ARGUMENTS and not name.startswith("_")
    ]
    if function and function not in parameters:
        others = f" It has {listed(list(parameters))}." * bool(parameters)
        raise InputError(f"{path.name} has no function {quoted(function)}.{others}")
    if not (function or fitting):
        raise InputError(
            f"{path.name} has no algorithm. It needs a function with the parameters "
            f"{', '.join(ARGUMENTS)}, such as “def search({', '.join(ARGUMENTS)}):”."
        )
    return [
        Algorithm(
            path.name if fitting == [name] else f"{path.name}:{name}",
            hashlib.sha256(text + name.encode()).hexdigest()[:24],
            Source(path, name, text),
        )
        for name in ([function] if function else fitting)
    ]


def _functions_in(text: bytes, path: Path) -> dict[str, list[str]]:
    """Map each of a file's functions to its parameters, without running the file."""
    try:
        tree = ast.parse(text, path)
        compile(tree, path, "exec")  # which finds more, such as a `break` outside a loop
    except (SyntaxError, ValueError) as error:
        line = f", line {number}" if (number := getattr(error, "lineno", None)) else ""
        cause = getattr(error, "msg", error)
        raise InputError(f"{path.name}{line}: {type(error).__name__}: {cause}") from None
    return {
        node.name: [each.arg for each in (*node.args.posonlyargs, *node.args.args)]
        for node in tree.body
        if isinstance(node, ast.FunctionDef)
    }
