"""The textbook's methods, which make one schedule and take no seed.

`scope.py` says which shops each takes. The dispatch rules are in `engines/rules.py`, as the
searches start from them too.
"""

from solver.engines.baselines.running import SEQUENCERS, run
from solver.engines.baselines.scope import engines_for, why_not
