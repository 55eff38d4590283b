"""Shops that are kept beside the project. A test that needs one is skipped without it."""

from pathlib import Path

import pytest

SHARED = Path(__file__).parents[2] / "shared"
# Each was worked out by hand: its objective, and the best value.
PROGRESS = [
    ("on-the-machine", "makespan", 190),
    ("off-the-machine", "makespan", 220),
    ("running-goes-first", "tardiness", 105),
    ("bookings", "makespan", 50),
    ("outside", "makespan", 127),
    ("back-on", "makespan", 99),
    ("overtime", "makespan", 28),
    ("dated-shifts", "makespan", 73),
    ("working-saturday", "makespan", 28),
    ("closed-for-good", "makespan", 8),
]
# Each with its total work and its best makespan.
LOTS = [
    ("passing-on", 960, 705),
    ("both-running", 900, 540),
    ("two-lots", 660, 330),
    ("deliveries", 180, 180),
    ("oven", 18, 12),
    ("unbroken", 10, 78),
    ("scrap", 22, 22),
    ("rework", 270, 180),
    ("on-hold", 70, 70),
    ("bars-on-order", 2, 65),
    ("no-bars-left", 1, 1),
    ("shafts-in-stock", 40, 40),
]
# Each with its total duration, or its objective, and the right value.
TABLES = [
    ("tables/linked", "total", 3300),
    ("tables/three-files", "makespan", 40),
    ("tables/stock-list.xlsx", "total", 5),
    ("tables/purchases.xlsx", "total", 50),
    ("tables/mass.xlsx", "tardiness", 15),
    ("tables/service-dates.xlsx", "makespan", 4),
    ("tables/leave.xlsx", "makespan", 4),
    ("tables/two-order-sheets.xlsx", "total", 50),
    ("tables/batches.csv", "total", 200),
    ("tables/efficiency.xlsx", "total", 115),
    ("tables/one-machine.csv", "tardiness", 0),
    ("cells/done-in-1900.xlsx", "total", 7),
    ("cells/inline-text-and-value.xlsx", "total", 50),
    ("cells/padded-numbers.xlsx", "total", 20),
    ("cells/web-page.xls", "total", 2),
    ("cells/quantity-as-text.xlsx", "total", 600),
]
# The total duration that each gives when it is read unaided.
TOTALS = {
    "doubts/chinese-headers.csv": 17,
    "doubts/demand-id": 26,
    "doubts/log.csv": 8700,
    "doubts/min-max-delay.csv": 6,
    "doubts/no-wait.csv": 10,
    "doubts/oven-cycle.xlsx": 105,
    "doubts/rates-per-machine": 15,
    "doubts/same-step-twice.csv": 15,
    "doubts/step-without-machine-row": 30,
    "doubts/text-steps.csv": 7,
    "doubts/two-machine-tables": 120,
    "exports/erp-batch-cards": 250,
    "exports/erp-bom-qty-batch": 180,
    "exports/erp-card-partial": 90,
    "exports/erp-fixed-time": 120,
    "exports/erp-holiday": 1200,
    "exports/erp-seq-zero": 290,
    "exports/erp-workstation-type": 235,
    "exports/odoo-bom-qty7": 60,
    "exports/odoo-cancelled-wo": 90,
    "exports/odoo-capacity": 135,
    "exports/odoo-uom": 120,
}


def shared_file(name):
    if not (SHARED / name).exists():
        pytest.skip(f"../shared/{name} is not there")
    return SHARED / name


def progress_sample(name):
    return shared_file(f"samples/progress/{name}.xlsx")
