"""Inner loops, compiled by Cython and run without the GIL. They know arrays, not names or files.

A kernel is an annotated `.py` file; the `.pxd` beside it declares its C types.
An *option* is an operation on one of its machines; in a plain shop each operation has only one.
A *sequence* lists one option of each operation, each after those that its route and its needs put
before it. A machine's part of a sequence is its *queue*, and the queues decide the schedule.
An *order* is always a customer's.
"""

from importlib.machinery import EXTENSION_SUFFIXES
from importlib.util import find_spec

_kernel = find_spec(f"{__name__}.dispatcher")
if _kernel is None or not str(_kernel.origin).endswith(tuple(EXTENSION_SUFFIXES)):
    raise ImportError(
        "The solver's kernels are not compiled. In the project's folder, run "
        "`python3 packaging/bootstrap.py` or `pip install -e .`; both need a C compiler."
    )
