"""Schedules, shops and reports as files, written whole or not at all."""

from solver.files.atomic import FileHeld, write_atomically
from solver.files.identity import check_distinct, is_same_file
from solver.writing.characters import fit_for_xml, printable
from solver.writing.handouts import Days, Handouts, Issued, ListedStep
from solver.writing.instances.columns import bare_title, kind_of_column
from solver.writing.instances.saving import save_instance
from solver.writing.instances.sheets import ShopSheet, shop_sheets
from solver.writing.instances.template import write_template
from solver.writing.listings import (
    KEYS,
    RUSH,
    Line,
    Listing,
    is_for_a_planner,
    list_owners,
    work_lists,
)
from solver.writing.orders import order_list
from solver.writing.paper import usual_paper
from solver.writing.progress import write_progress_sheet
from solver.writing.schedules import write_history
from solver.writing.sheets import show_cell
from solver.writing.spreadsheets import extension_of
