"""What a shop is asked to make and what has happened in it, from which the work left follows."""

from solver.ledger.amending import with_hold, with_rework
from solver.ledger.instances import ledger_of, with_whole_routes
from solver.ledger.ledger import Ledger
from solver.ledger.log import NOT_BEGUN, Downtime, Moment, StepRecord, Told, is_before, moment_in
from solver.ledger.renaming import Renaming, after_edit
from solver.ledger.splitting import accepted_short, made_again, pieces_to_split, split
from solver.ledger.stock import Shortage
