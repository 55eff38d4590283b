"""The paper's algorithm, opened up for those who learn it or build their own.

Nothing here decides anything: the kernels run with a `Tape`, and these modules read it. Start at
`trace.py`.
"""

from solver.lab.chromosomes import Chromosome, Decoder, Placement, why_not_plain
from solver.lab.decoding import Decoding, Neighbourhood, Pass, Swap
from solver.lab.exercise import Exercise, numbers_in
from solver.lab.life import Life, Offspring, Origin
from solver.lab.trace import LIMITS, Population, Trace, why_not_traceable
