"""Whatever a shop's rules, each order can be asked about at any time."""

from contextlib import suppress

from hypothesis import given, reject
from hypothesis import strategies as st

from solver import Cancellation, InputError, solve
from solver.ledger import ledger_of, moment_in
from solver.planning import Enquiry, after_events, as_planned
from tests.lot_shops import mixed_shops


@given(mixed_shops(), st.integers(0, 9), st.integers(0, 11), st.booleans())
def test_an_order_is_finished_just_when_its_plan_has_completed_it(shop, told, later, cancels):
    def tenths_into(plan, tenths):
        now = plan.instance.now
        return moment_in(plan.instance, round(now + (plan.makespan - now) * tenths / 10, 2))

    try:
        ledger = ledger_of(shop)
        plan = solve(ledger.work_left, engine="edd").schedule
        ledger = as_planned(ledger, plan, tenths_into(plan, told))
        with suppress(InputError):
            ledger = after_events(ledger, [Cancellation(shop.jobs[0].name)] * cancels)
        plan = solve(ledger.work_left, engine="edd").schedule
        expected = as_planned(ledger, plan, now := tenths_into(plan, later))
    except InputError:
        reject()
    enquiry = Enquiry(ledger, plan, str, str, now)
    orders = {ledger.orders[name].order for name in ledger.asked_orders}
    assert {*enquiry.find("")} == orders
    for order in orders:
        found = enquiry.about(order)
        lots = [name for name, job in ledger.orders.items() if job.order == order]
        is_over = not any(expected.places_left(n) for n in lots if not expected.is_cancelled(n))
        assert (found.state in ("finished", "cancelled")) == is_over
        assert found.now
        assert found.complete or is_over
