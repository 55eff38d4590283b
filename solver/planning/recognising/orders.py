"""Finds the orders that a file has renamed, and the numbers that it has given to other work."""

from collections import defaultdict
from collections.abc import Hashable
from itertools import groupby

from solver.ledger.ledger import Ledger
from solver.ledger.log import Outline
from solver.ledger.matching import work_of
from solver.ledger.renaming import EARLIER, Names, deliveries, with_their_lots
from solver.ledger.steps import machines_in
from solver.model.errors import counted
from solver.model.shop.needs import parents_of
from solver.planning.choices import Choices
from solver.planning.progress.standing import show_standing
from solver.planning.recognising.routes import show_route
from solver.planning.recognising.versions import Versions, respelled

MOST_OFFERED = 5


def renamed_orders(versions: Versions, parts: Names, choices: Choices) -> Names:
    """Map orders and their components to their names in the file. The `parts` have theirs already.

    An order whose number has gone to other work is given a name that no file has.
    """
    names = _Orders(versions, choices).names()
    names = dict(_with_components(versions, names, parts, choices))
    for side in (versions.as_read, versions.here):
        names |= with_their_lots(side, names)
    return names


class _Orders:
    """Pairs the orders that are known here with those of the file."""

    def __init__(self, versions: Versions, choices: Choices) -> None:
        self._versions, self._choices = versions, choices
        as_read, here, _, in_file = versions
        self._here, self._filed = _outlines(here), _outlines(in_file)
        # Of an order that ended before outlines were kept, or in the file, only the name is known.
        self._known: dict[str, Outline | None] = {
            **dict.fromkeys(name for name in here.log.ended if not as_read.is_cancelled(name)),
            **here.log.gone,
            **self._here,
            **_outlines(as_read),
        }
        for lot in (*here.launch.source, *as_read.launch.source):  # which follow their orders
            if lot not in self._here and lot not in as_read.launch.wanted:
                self._known.pop(lot, None)
        at_stake = versions.orders_at_stake
        self._at_stake = {*map(here.order_of, at_stake), *map(here.launch.source_of, at_stake)}
        self._filed_parts = {"", *(job.part for job in in_file.asked.jobs)}
        self._filed_parts |= {part.name for part in in_file.asked.parts}
        self._free = dict(self._filed)
        self._names: dict[str, str] = {}

    def names(self) -> dict[str, str]:
        known, filed, (as_read, here, *_) = self._known, self._filed, self._versions
        self._pair_deliveries()
        namesakes = {name: name for name in known if name in filed} | respelled(
            (name for name in known if name not in filed), [n for n in filed if n not in known]
        )
        for name, new in namesakes.items():
            is_free = name not in self._names and new in self._free
            if is_free and not self._may_be_other(name, filed[new]):
                self._pair(name, new)
        twins: dict[Hashable, list[str]] = defaultdict(list)
        for name, outline in self._free.items():
            twins[_identity(outline)].append(name)
        loose = [name for name in known if name not in self._names]
        for name in [name for name in loose if name in as_read.orders or name in here.orders]:
            own = twins[_identity(known[name])]
            if others := [each for each in own if each in self._free]:
                self._find(name, others, is_twin=True)
                loose.remove(name)
        for name in loose:
            if namesakes.get(name) in self._free:
                if self._keeps_its_number(name, namesakes[name]):
                    self._pair(name, namesakes[name])
            elif name in self._here and (others := self._like(name)):
                self._find(name, others, is_twin=False)
        for name in (name for name in known if name in filed and name not in self._names):
            self._names[name] = name + EARLIER
        return {old: new for old, new in self._names.items() if old != new}

    def _pair_deliveries(self) -> None:
        """Know an order's deliveries by their due dates, as the first may have been shipped."""
        for pairs, gone, come in deliveries(self._versions.as_read, self._versions.in_file):
            for name, new in pairs.items():
                self._pair(name, new)
            if len(gone) == len(come) and not pairs:  # the usual rules apply
                continue
            for at, new in enumerate(come):
                # If fewer are left, it is likeliest that the first have been shipped.
                name = gone[max(len(gone) - len(come) + at, 0)] if gone else ""
                if len(gone) > len(come) - at and not self._at_stake.isdisjoint(gone):
                    options = {each: f"Same Delivery: it was {each}" for each in gone}
                    here = "\n".join(map(self._show, gone))
                    filed = self._show_filed(new)
                    name = self._choices.option(f"Order {new}", here, filed, options, name)
                if name:
                    self._pair(name, new)
                    gone.remove(name)

    def _pair(self, name: str, new: str) -> None:
        self._names[name] = new
        del self._free[new]

    def _has_ended(self, name: str) -> bool:
        _, here, expected, _ = self._versions
        return not expected.has_work(name) if name in here.orders else name in here.log.ended

    def _may_be_other(self, name: str, new: Outline) -> bool:
        """Tell whether more has changed under a number than one amendment would explain."""
        is_back = name not in self._versions.as_read.orders and name not in self._here
        is_reopened = is_back and name in self._versions.here.log.ended

        def differs(old: Outline | None) -> bool:
            if old is None or (old.part and new.part and old.part != new.part):
                return True
            if not (old.part and new.part) and _is_other_route(old, new):
                return True
            return (old.quantity != new.quantity) + (old.due != new.due) > (not is_reopened)

        return differs(self._known[name]) and differs(self._here.get(name, self._known[name]))

    def _like(self, name: str) -> list[str]:
        """List the file's new orders that an unfinished one, or one added here, may have become."""
        old, is_added = self._here[name], name not in self._versions.as_read.orders
        is_open = not self._has_ended(name)
        if not (is_added or (is_open and name in self._at_stake)):
            return []
        # A quote is often accepted for another quantity.
        others = [
            other
            for other, new in self._free.items()
            if other not in self._known and _product(new) == _product(old)
            if new.quantity == old.quantity or (is_open and (is_added or _is_due_with(old, new)))
        ]
        return sorted(others, key=lambda other: self._free[other].quantity != old.quantity)

    def _find(self, name: str, others: list[str], is_twin: bool) -> None:
        """Settle which of the file's orders with other numbers an order is, if any."""
        is_untouched = name in self._here and name in self._versions.as_read.orders
        if is_untouched and name not in self._at_stake:
            # Only its place in the queues hangs on it. Without a due date, twins are common.
            new = others[0] * (self._filed[others[0]].due is not None)
        else:
            options = {other: f"Same Order: now {other}" for other in others[:MOST_OFFERED]}
            is_added = name in self._here and not is_untouched
            options[""] = "Different Orders" + ": plan both" * (
                is_added and not self._has_ended(name)
            )
            shown = "\n".join(map(self._show_filed, others[:MOST_OFFERED]))
            default = others[0] * is_twin
            new = self._choices.option(f"Order {name}", self._show(name), shown, options, default)
        if new:
            self._pair(name, new)
        elif name in self._free and name not in self._at_stake:
            self._pair(name, name)

    def _keeps_its_number(self, name: str, new_name: str) -> bool:
        """Settle whether the order that has a known one's number is that order."""
        if name not in self._at_stake:
            return True
        old, new, has_ended = self._known[name], self._filed[new_name], self._has_ended(name)
        if old and has_ended and old.part != new.part:
            if (old.quantity, old.due) != (new.quantity, new.due):
                return False
        elif old and not (has_ended or old.part != new.part or _is_other_route(old, new)):
            return True
        same = "nothing more to plan" if has_ended else "keep its progress"
        options = {False: "New Order: plan all of it", True: f"Same Order: {same}"}
        here, in_file = self._show(name), self._show_filed(new_name)
        # If its part is no longer made and nothing else has changed, that part was revised.
        is_revised = old and old.quantity == new.quantity and _is_due_with(old, new)
        default = bool(old and is_revised and old.part not in self._filed_parts)
        return self._choices.option(f"Order {name}", here, in_file, options, default)

    def _show_filed(self, name: str) -> str:
        return _show_outline(name, self._filed[name], self._versions.in_file)

    def _show(self, name: str) -> str:
        _, here, expected, _ = self._versions
        outline = self._here.get(name, self._known[name])
        if name in here.log.ended:
            state: str = here.log.ended[name]
        elif name not in here.orders:
            state = "begun" if name in here.log.steps else "removed"
        elif expected.log.steps.keys().isdisjoint(expected.lots_of(name)):
            state = "not begun" if name in self._versions.as_read.orders else "added here"
        else:
            state = show_standing(expected, name) if expected.has_work(name) else "finished"
            done = sum(each.done for each in expected.records(name))
            if done and state != "finished":
                state = f"{counted(done, 'step')} done; {state}"
            state = "by the plan, " * (expected.records(name) != here.records(name)) + state
        title = _show_outline(name, outline, here) if outline else name
        return f"{title}\n{state[0].upper()}{state[1:]}"


def _with_components(versions: Versions, orders: Names, parts: Names, choices: Choices) -> Names:
    """Add the names of the components, which follow those of their orders and their parts."""
    as_read, here, expected, in_file = versions
    tops = {name for each in (as_read, here, in_file) for name in each.asked_orders}
    on_record = (name for name in (*here.log.gone, *here.log.ended) if name not in tops)
    parents = {name: name.rpartition("/")[0] for name in on_record if "/" in name}
    parents |= parents_of(as_read.asked.jobs) | parents_of(here.asked.jobs)
    filed: dict[str, list[str]] = defaultdict(list)
    for name, parent in parents_of(in_file.asked.jobs).items():
        filed[parent].append(name)
    names = dict(orders)

    def followed(name: str) -> str:
        part = name.removeprefix(f"{parents[name]}/")
        return f"{names.get(parents[name], parents[name])}/{parts.get(part, part)}"

    # A parent has fewer slashes, and must have its name first.
    for _, level in groupby(sorted(parents, key=_depth), _depth):
        own = {name: followed(name) for name in level}
        names |= own
        taken = {*own.values()}
        for name in (name for name, new in own.items() if new not in in_file.orders):
            others = [n for n in filed[names.get(parents[name], parents[name])] if n not in taken]
            if others and name in here.orders and name in expected.log.steps:
                names[name] = _component(here, name, in_file, others, choices) or own[name]
                taken.add(names[name])
    return {old: new for old, new in names.items() if old != new}


def _depth(name: str) -> int:
    return name.count("/")


def _component(
    here: Ledger, name: str, in_file: Ledger, others: list[str], choices: Choices
) -> str:
    """Ask which new component a begun one has become. It is asked once for all orders."""
    old, jobs = here.orders[name], [in_file.orders[each] for each in others]
    return choices.option(
        f"Component {old.part}",
        f"{old.part}: {show_route(old.operations)}",
        "\n".join(f"{job.part}: {show_route(job.operations)}" for job in jobs),
        {job.name: f"Same Component: now {job.part}" for job in jobs}
        | {"": "Another Component: make all of it"},
        "",
    )


def _outlines(ledger: Ledger) -> dict[str, Outline]:
    jobs = ledger.launch.wanted
    return {name: Outline.of(jobs[name], ledger.asked) for name in ledger.asked_orders}


def _product(outline: Outline) -> Hashable:
    """Return what an order makes: its part, or without one the work of its steps."""
    return outline.part or tuple(map(work_of, outline.operations))


def _identity(outline: Outline | None) -> Hashable:
    return outline and (_product(outline), outline.quantity, outline.due)


def _is_due_with(old: Outline, new: Outline) -> bool:
    return old.due is not None and old.due == new.due


def _is_other_route(old: Outline, new: Outline) -> bool:
    """Tell whether two routes visit other machines, and have no step's work in common."""
    return (
        old.operations != new.operations
        and not _visit_the_same_machines(old, new)
        and {*map(work_of, old.operations)}.isdisjoint(map(work_of, new.operations))
    )


def _visit_the_same_machines(old: Outline, new: Outline) -> bool:
    """A step that has only gained or lost some of its choices counts as on the same."""
    ours, theirs = ([{*machines_in(step)} for step in each.operations] for each in (old, new))
    return len(ours) == len(theirs) and all(
        a == b or (a and b and (a < b or b < a)) for a, b in zip(ours, theirs, strict=True)
    )


def _show_outline(name: str, outline: Outline, ledger: Ledger) -> str:
    shop = ledger.asked
    work = (
        f"{outline.quantity:g} × {outline.part}" if outline.part else show_route(outline.operations)
    )
    due = "" if outline.due is None else f", due {shop.show_due(shop.time_of(outline.due))}"
    return f"{name}: {work}{due}"
