"""Machines, with their changeovers."""

from collections.abc import Iterator, Mapping
from dataclasses import KW_ONLY, dataclass
from functools import cached_property

from solver.model.errors import InputError
from solver.model.features import Feature
from solver.model.fields import Kind, declared
from solver.model.shop.resources import WHOLE_PERSON, Resource, checked_attention
from solver.model.times import Time, checked_time, checked_unrounded

MAX_FAMILIES = 1000


class Changeovers(Mapping[tuple[str, str], Time]):
    """A machine's changeover times, by the family before and the family after.

    The table is immutable, so that machines can share a large one.
    """

    def __init__(self, times: Mapping[tuple[str, str], Time]) -> None:
        self._times = {
            (str(before), str(after)): checked
            for (before, after), each in times.items()
            if (checked := checked_time(each, "A changeover"))
        }
        if len(self.families) > MAX_FAMILIES:
            raise InputError(
                f"A machine has changeovers for {len(self.families):,} families; "
                f"the limit is {MAX_FAMILIES:,}."
            )

    @cached_property
    def families(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(family for pair in self._times for family in pair))

    def __getitem__(self, pair: tuple[str, str]) -> Time:
        return self._times[pair]

    def __iter__(self) -> Iterator[tuple[str, str]]:
        return iter(self._times)

    def __len__(self) -> int:
        return len(self._times)

    def __hash__(self) -> int:
        return hash(len(self._times))

    def __repr__(self) -> str:
        return repr(self._times)


NO_CHANGEOVERS = Changeovers({})


@dataclass(frozen=True, slots=True)
class Machine(Resource):
    """A machine, with its open hours and changeovers."""

    noun = "machine"

    name: str = declared("Machine", Kind.MACHINE, role="machine", feature=Feature.BASICS)
    _: KW_ONLY
    group: str = declared("Group", Kind.GROUP, "", role="group", feature=Feature.GROUPS)
    available_from: Time = declared(
        "Available from", Kind.EARLIEST, 0, role="available", feature=Feature.AVAILABILITY
    )
    changeovers: Mapping[tuple[str, str], Time] = declared(
        "Changeovers", Kind.CHANGEOVERS, NO_CHANGEOVERS, feature=Feature.CHANGEOVERS
    )
    # At the plan's start.
    set_up_for: str = declared(
        "Set up for", Kind.FAMILY, "", role="set_up_for", feature=Feature.CHANGEOVERS
    )
    # A family, and how much of the changeover to it is done by now.
    changing_to: tuple[str, Time] | None = declared(
        "Changing to", Kind.BEGUN_CHANGEOVER, None, feature=Feature.PAST
    )
    # The share of a person that it takes while it runs, in per cent.
    attention: int = declared(
        "Attention (%)",
        Kind.NUMBER,
        WHOLE_PERSON,
        role="attention",
        feature=Feature.PEOPLE,
        phrase="attention",
    )
    # The pieces of one load. A step's time on such a machine is that of a load.
    holds: float | None = declared(
        "Holds", Kind.NUMBER, None, role="holds", feature=Feature.LOADS, phrase="load size"
    )
    # No run on it pauses.
    unbroken: bool = declared(
        "Unbroken", Kind.FLAG, False, role="unbroken", feature=Feature.UNBROKEN
    )

    def __post_init__(self) -> None:
        Resource.__post_init__(self)  # a class with slots has no plain `super()`
        for text in ("group", "set_up_for"):
            object.__setattr__(self, text, str(getattr(self, text)))
        available_from = checked_time(self.available_from, "An available-from time")
        object.__setattr__(self, "available_from", available_from)
        object.__setattr__(self, "attention", checked_attention(self.attention))
        object.__setattr__(self, "unbroken", bool(self.unbroken))
        if self.holds is not None:
            holds = checked_unrounded(self.holds, f"What {self.name} holds")
            if not holds:
                raise InputError(
                    f"A load of {self.name} holds no pieces. Give their number, or leave it out "
                    "if the machine doesn't work in loads."
                )
            object.__setattr__(self, "holds", holds)
        if not isinstance(self.changeovers, Changeovers):
            object.__setattr__(self, "changeovers", Changeovers(self.changeovers))
        if self.changing_to is not None:
            family, done = self.changing_to
            object.__setattr__(
                self, "changing_to", (str(family), checked_time(done, "A changeover"))
            )
