"""Inner loops, compiled by Cython and run without the GIL. They know arrays, not names or files.

A kernel is an annotated `.py` file; the `.pxd` beside it declares its C types.
An *order* lists one option of each operation, so that each job's are in sequence. Read machine by
machine it gives the queues, and so a schedule. In a plain shop an operation is its only option.
"""

from importlib.machinery import EXTENSION_SUFFIXES
from importlib.util import find_spec

_kernel = find_spec(f"{__name__}.dispatcher")
if _kernel is None or not str(_kernel.origin).endswith(tuple(EXTENSION_SUFFIXES)):
    raise ImportError(
        "The solver's kernels are not compiled. In the project's folder, run "
        "`python3 packaging/bootstrap.py` or `pip install -e .`; both need a C compiler."
    )
