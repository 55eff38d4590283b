"""The exceptions that a planner enters, and what the window says about each."""

from collections.abc import Container, Iterable, Iterator, Sequence
from functools import partial

from hga_desktop.project.progress.mornings import changeable, report_of, tell
from hga_desktop.project.progress.progress_cells import typed
from hga_desktop.project.project import Offer, Project
from solver import InputError
from solver.ledger import Ledger, StepRecord, Told, pieces_to_split, split
from solver.planning import Report, Status, Step, all_steps, marks, settled
from solver.reading import listed, load_progress_text

Cell = tuple[Step, str, str]  # with a column's title, and the text for it


def steps_of(project: Project) -> list[Step]:
    return all_steps(project.shop.ledger, report_of(project)) if project.shop else []


def mark(project: Project, steps: Sequence[Step], status: Status) -> None:
    if project.shop and steps:
        text, ledger = f"Mark as {status.title()}", project.shop.ledger
        if status == "Not begun" and all(
            ledger.is_cancelled(s.order) and not s.record.has_progress for s in steps
        ):
            own = (ledger.order_of, ledger.launch.source_of)
            names = {s.order for s in steps} | {name(s.order) for s in steps for name in own}
            cancelled = {name for name in names if ledger.log.ended.get(name) == "cancelled"}
            ended = {name: how for name, how in ledger.log.ended.items() if name not in cancelled}
            tell(project, "Reopen", ledger.with_log(ended=ended))
            project.notice(f"No longer cancelled: {listed(sorted(cancelled))}.")
        else:
            _correct(project, text, marks(ledger, steps, status))


def tell_cells(project: Project, text: str, cells: Iterable[Cell]) -> None:
    """Tell what these cells say, or nothing if one of them can't be read."""
    assert project.shop
    ledger, facts = project.shop.ledger, list[Told]()
    for step, title, cell in cells:
        step = step._replace(record=ledger.records(step.order)[step.place])
        try:
            record = typed(ledger, step, title, cell)
        except InputError as error:
            raise InputError(f"{step.order} step {step.name}: {error}") from None
        if record != step.record:
            facts.append((step.order, step.place, record))
            ledger = ledger.told(facts[-1:])
    if facts:
        _correct(project, text, facts)


def tell_pasted(project: Project, text: str) -> None:
    assert project.shop
    ledger, report = project.shop.ledger, report_of(project)
    reading = load_progress_text(text, ledger, report.beginning(ledger) if report else None)
    tell(project, "Paste", reading.ledger)
    project.notice(" ".join(map(str, reading.notices)))


def _correct(project: Project, text: str, facts: Sequence[Told]) -> None:
    """Tell the facts, and point out what else they changed or call in doubt."""
    assert project.shop
    was, report, named = project.shop.ledger, report_of(project), {fact[:2] for fact in facts}
    tell(project, text, settled(was, all_steps(was, report, was.orders_on_record), facts))
    ledger, told = project.shop.ledger, {order for order, _ in named}
    orders = was.orders_on_record | ledger.orders_on_record | told
    before, after = all_steps(was, report, orders), all_steps(ledger, report_of(project), orders)
    sentences, offer = [], None
    others = [(old, new) for old, new in zip(before, after, strict=True) if old[:2] not in named]
    undone = [new for old, new in others if old.record.has_progress > new.record.has_progress]
    awaited = {need.job for step in undone for need in ledger.orders[step.order].needs}
    missing = sorted(order for order in told if order in awaited and ledger.places_left(order))
    waiting = [
        s for s in undone if missing and s.order not in told and ledger.orders[s.order].needs
    ]
    for words, steps in (
        ("Taken as done too", [new for old, new in others if new.record.done > old.record.done]),
        ("Not begun either", [step for step in undone if step not in waiting]),
        (f"Still waiting for {listed(missing, 2)}, and so not begun either", waiting),
        (
            "Taken off its machine",
            [
                new
                for old, new in others
                if old.record.is_running
                and new.record.has_progress
                and old.record.machine
                and not new.record.machine
            ],
        ),
        (
            "Left for whoever is free",
            [
                new
                for old, new in others
                if new.record == old.record.without_its_person() != old.record
                if old.record.is_running and old.record.person
            ],
        ),
    ):
        sentences += [f"{words}: {_names(steps)}."] * bool(steps)
    sentences += _why_out_of_loads(was, ledger, others, facts)
    recounts = _recounts(others)
    corrected = [step for step in after if step[:2] in named]
    if strays := [
        step
        for step in corrected
        if step.record.is_running
        if all(each.machine != step.record.machine for each in step.operation.options)
    ]:
        sentences.append(f"The routing lacks that machine, so the times stay: {_names(strays)}.")
    changed = [(old, new) for old, new in zip(before, after, strict=True) if old[:2] in named]
    if moved := [each for each in changed if _may_run_on_both(was, *each)]:
        old, new = moved[0]
        sentences.append(f"{_names([new])} has left {old.record.machine} for {new.record.machine}.")
        offer = Offer("It Runs on Both: Split", partial(_split_over, project, old, new))
    elif load := _rest_of_loads(was, changed, report, named):
        status = _status_of(load[0][0])
        steps = [step for own, step in load if _status_of(own) == status]
        sentences.append(f"In the same load: {_names(steps)}.")
        offer = Offer(f"The Whole Load Is {status.title()}", partial(mark, project, steps, status))
    elif doubtful := _behind(after, corrected):
        sentences.append(
            f"The plan had these after it, and they still count as planned: {_names(doubtful)}."
        )
        offer = Offer("They Have Not Begun", partial(mark, project, doubtful, "Not begun"))
    elif unfinished := [
        new
        for old, new in changed
        if old.record.done
        if new.record.done_quantity and not (new.record.done or new.record.is_running)
        if new.machine
    ]:
        sentences.append(
            f"Taken to be off the machine, and to need the setup again: {_names(unfinished)}."
        )
        offer = Offer("It Is Still Running", partial(mark, project, unfinished, "Running"))
    # A mistyped count would lose those of the other steps, which no second entry brings back.
    if recounts or any(
        o.record.done_quantity and o.record != o.expected for o, n in others if n in undone
    ):
        offer = Offer("Undo", project.undo_stack.undo)
    project.notice(" ".join([*recounts, *sentences]), offer)


def _recounts(steps: Sequence[tuple[Step, Step]]) -> list[str]:
    """Return a sentence on the unfinished steps whose count has followed that of another."""
    counts = [
        f"{_names([new])} goes from {old.record.done_quantity:,g} to {new.record.done_quantity:,g}"
        for old, new in steps
        if old.record.done_quantity != new.record.done_quantity
        if old.record.has_progress and new.record.has_progress
        if not (old.record.done or new.record.done)
    ]
    return [f"A step has no more pieces than the one before it, so {listed(counts, 4)}."] * bool(
        counts
    )


def _why_out_of_loads(
    was: Ledger, ledger: Ledger, others: Sequence[tuple[Step, Step]], facts: Sequence[Told]
) -> Iterator[str]:
    """Say why steps had to leave a machine that works in loads, when others went into it."""
    entered = {record.machine for _, _, record in facts if record.is_running}
    for oven in (each for each in ledger.asked.machines if each.holds and each.name in entered):
        left = [
            old
            for old, new in others
            if old.record.is_running and old.record.machine == oven.name
            if not (new.record.is_running or new.record.done)
        ]
        pieces = sum(was.pieces_at(*step[:2]) for step in left)
        pieces += sum(ledger.pieces_at(*each[:2]) for each in ledger.running().get(oven.name, ()))
        if left and pieces > (oven.holds or 0):
            yield f"{oven.name} holds {oven.holds:,g}, and the load would have been {pieces:,g}."
        elif left:
            yield f"Steps share a load of {oven.name} only if they have the same family and time."


def show_lots(ledger: Ledger, order: str) -> str:
    """Say how many pieces each of an order's lots has, without those that are scrapped."""
    lots = [f"{name} has {ledger.good_pieces(name):,g}" for name in ledger.lots_of(order)]
    return f"Of the pieces, {listed(lots)}."


def _may_run_on_both(was: Ledger, old: Step, new: Step) -> bool:
    """Tell whether a lot's next step has been put on a second machine, and could be split."""
    machines = {each.record.machine for each in (old, new) if each.record.is_running} - {""}
    is_next = all(each.done for each in was.records(old.order)[: old.place])
    return len(machines) == 2 and is_next and pieces_to_split(was, old.order) >= 2


def _split_over(project: Project, old: Step, new: Step) -> None:
    """Put a step back on its machine, and run half of what it has left on the other."""
    with project.refusal_noticed():
        ledger = changeable(project).ledger.told([(old.order, old.place, old.record)])
        lot = (ledger := split(ledger, old.order)).lots_of(old.order)[-1]
        tell(
            project,
            "Split",
            ledger.told([(lot, old.place, StepRecord(machine=new.record.machine))]),
        )
        project.notice(show_lots(ledger, lot))


def _status_of(step: Step) -> Status:
    return "Done" if step.record.done else "Running" if step.record.is_running else "Not begun"


def _rest_of_loads(
    was: Ledger,
    changed: Sequence[tuple[Step, Step]],
    report: Report | None,
    named: Container[object],
) -> list[tuple[Step, Step]]:
    """Pair steps that have a new status with those of their loads that still have the old one."""
    ovens = {each.name for each in was.asked.machines if each.holds}
    others = [step for step in all_steps(was, report) if step[:2] not in named] if ovens else []

    def load_of(step: Step) -> object:
        if step.record.is_running:
            return step.record.machine
        return step.planned[:3] if step.planned else step[:2]

    return [
        (new, other)
        for old, new in changed
        if old.machine in ovens and _status_of(old) != _status_of(new)
        for other in others
        if _status_of(other) == _status_of(old) and load_of(other) == load_of(old)
    ]


def _behind(steps: Sequence[Step], corrected: Sequence[Step]) -> list[Step]:
    """Find the steps that only the plan says have begun, on a machine that is still busy."""
    held = {
        step.planned.machine: step.planned
        for step in corrected
        if step.planned and step.expected.done and step.record.machine == step.planned.machine
        if step.record.is_running and step.record.machine
    }
    return [
        step
        for step in steps
        if step.planned and (ahead := held.get(step.planned.machine)) and step.planned > ahead
        if step.record == step.expected and step.record.has_progress
    ]


def _names(steps: Sequence[Step]) -> str:
    return listed([f"{step.order} step {step.name}" for step in steps], 4)
