"""A workbook to fill in, which explains itself."""

from datetime import date, datetime, time, timedelta

from solver.files.atomic import write_atomically
from solver.files.opening import FilePath
from solver.model.shop.jobs import Component
from solver.model.shop.stock import Stock
from solver.writing.instances.columns import NEEDS, columns_of
from solver.writing.spreadsheets import Rows, csv_bytes, extension_of, xlsx_bytes

_FLAT = [
    ("Job", "Step", "Machine", "Duration", "Release"),
    ("Bracket", 10, "Saw", 1.5, 0),
    ("Bracket", 20, "Drill", 2),
    ("Bracket", 30, "Paint", 1),
    ("Shaft", 10, "Saw", 0.5, 1),
    ("Shaft", 20, "Lathe", 3),
    ("Shaft", 30, "Drill", 1),
]
_HELP = [
    ("Where", "What to write"),
    ("Every sheet", "Replace the examples in Orders, Routings, Machines and Shifts with your own."),
    ("", "Check the start in the sheet Plan, which is the Monday after this file was made."),
    ("", "The sheets without examples may stay empty. Spell a name the same way everywhere."),
    ("", "A time's unit stands in its header: (s), (min), (h) or (days)."),
    ("Sheet Orders", "One row for each order. Its part names the routing that it follows."),
    ("", "Release: it can't start earlier. Due: without a time, the day's end."),
    ("", "Weight: how much its lateness counts; more is more important."),
    ("", "Next step: for an order that is under way. The steps before it are done."),
    ("", "Done quantity, On machine: the pieces made at that step, and where it is running."),
    ("", "Scrap quantity: the pieces that were lost. The later steps have so many fewer."),
    ("", "Back on: the order is away until then, such as at a supplier."),
    ("", "Needs: other orders that must be complete before it begins, or before Needed at."),
    ("", "Lots: the order is made in so many equal lots, each with its own setups."),
    ("", "Status: with On hold, the order keeps its progress and is not planned."),
    ("", "Several rows of one order with different due dates are its deliveries."),
    ("", "Columns of your own, such as the customer, are carried into the plan."),
    ("Sheet Routings", "One row for each step of each part. Steps run in rising order."),
    ("", "Machine: one machine, a group of which any will do, or a list such as Saw|Drill."),
    ("", "The work is the setup plus the quantity times the time per piece."),
    ("", "Wait: cooling or drying after the step. It holds no machine, and runs at night too."),
    ("", "Outside work is a step with no machine, and a wait in working days."),
    ("", "Family: what the machine must be set up for, such as a colour."),
    ("", "Person: who may do the step. With a person and no machine, it is work by hand."),
    ("", "Tool: the fixtures or moulds that the step holds from its start to its end."),
    ("", "Transfer quantity: the next step may begin once so many pieces are made."),
    ("", "Per load: the time of one load, in place of a time per piece."),
    ("", "Unbroken: with yes, the run doesn't pause when the machine closes."),
    ("", "Order: the row adds or replaces that step for this order alone, as for rework."),
    ("Sheet Components", "One row for each component of a part, with the pieces for one."),
    ("", "A component with a routing is made for each order. Any other is bought."),
    ("", "Needed at: the step that waits for it. Without one, the first step does."),
    ("Sheet Stock", "What there is of each component. With a date, it is expected then."),
    ("", "A bought component that isn't listed is taken to be there."),
    ("Sheet Machines", "One row for each machine. A count of 2 makes two equal ones."),
    ("", "Calendar: the name of its shifts. Without shifts, it is always open."),
    ("", "Attention: how much of a person it takes to run. At 0 % it runs by itself."),
    ("", "Holds: the pieces of one load, as in an oven. Unbroken: no run on it pauses."),
    ("Sheet People", "One row for each person. Leave it empty to plan only the machines."),
    ("", "Can run, Can set up: machines or groups, such as Saw, Lathe; or none."),
    ("", "With only Can run, they set up what they run. With neither, they do everything."),
    ("Sheet Absences", "When a person is away. A date alone is the whole day."),
    ("Sheet Tools", "How many there are of each tool. Of one that isn't listed, there is one."),
    ("Sheet Shifts", "One row for each shift of a calendar. 22:00 to 06:00 ends the next day."),
    ("Sheet Closed", "Holidays and service. Without a machine, a row closes the whole shop."),
    ("", "From and To are dates, or dates with times. A date alone is the whole day."),
    ("Sheet Overtime", "Hours of a machine or a person on top of the shifts, as dates with times."),
    ("Sheet Changeovers", "How long a machine takes between families. Others take no time."),
    ("", "From and To are families of the routings, such as White and Red."),
    ("Sheet Pins", "What you have decided. No search moves it."),
    ("", "Place: 1 is next on that machine. Without a place, only the machine is fixed."),
    ("", "Not before: this step waits until then."),
    ("Sheet Plan", "When the plan begins. Nothing is planned before."),
]


def write_template(path: FilePath) -> None:
    """As CSV, it is one plain table."""
    if extension_of(path, (".xlsx", ".csv"), "the template") == ".csv":
        write_atomically(path, csv_bytes(_FLAT))
    else:
        write_atomically(path, xlsx_bytes([("Help", _HELP), *_examples().items()]))


def _examples() -> dict[str, Rows]:
    monday = date.today() + timedelta(7 - date.today().weekday())
    tuesday, wednesday, friday = (monday + timedelta(day) for day in (1, 2, 4))
    further = *NEEDS, "Next step", "Done quantity", "On machine", "Back on"
    lots = "Scrap quantity", "Lots", "Status"
    waits = "Wait (h)", "Wait (working days)"
    return {
        "Orders": [
            ("Order", "Part", "Quantity", "Release", "Due", "Weight", "Customer", *further, *lots),
            ("A-101", "Bracket", 120, None, wednesday, 1, "First customer"),
            ("A-102", "Shaft", 40, tuesday, friday, 2, "Second customer"),
        ],
        "Routings": [
            (
                "Part",
                "Step",
                "Machine",
                "Setup (min)",
                "Per piece (min)",
                *waits,
                "Family",
                "Person",
                "Tool",
                *("Transfer quantity", "Per load (h)", "Unbroken", "Order"),
            ),
            ("Bracket", 10, "Saw", 10, 1.5),
            ("Bracket", 20, "Drill", 20, 2),
            ("Bracket", 30, "Paint", 5, 1, 4),
            ("Shaft", 10, "Saw", 10, 2),
            ("Shaft", 20, "Lathe", 45, 12),
            ("Shaft", 30, None, None, None, None, 1),
            ("Shaft", 40, "Paint", 5, 1.5, 4),
        ],
        "Machines": [
            (
                "Machine",
                "Group",
                "Count",
                "Calendar",
                "Available from",
                "Set up for",
                "Attention (%)",
                *("Holds", "Unbroken"),
            ),
            ("Saw", None, 1, "Day shift"),
            ("Drill", None, 1, "Day shift"),
            ("Lathe", None, 2, "Day shift"),
            ("Paint", None, 1, "Day shift"),
        ],
        "Shifts": [
            ("Calendar", "Days", "From", "To"),
            ("Day shift", "Mon-Fri", time(7), time(15, 30)),
        ],
        "Plan": [("Start",), (datetime.combine(monday, time(6)),)],
        # Examples here would name the orders and machines that the user is about to replace.
        "Components": [[*columns_of(Component)]],
        "Stock": [[*columns_of(Stock)]],
        "People": [("Person", "Count", "Calendar", "Can run", "Can set up")],
        "Absences": [("Person", "From", "To")],
        "Tools": [("Tool", "Count")],
        "Closed": [("Machine", "From", "To")],
        "Overtime": [("Machine", "Person", "From", "To")],
        "Changeovers": [("Machine", "From", "To", "Changeover (min)")],
        "Pins": [("Machine", "Order", "Step", "Place", "Not before", "Person")],
    }
