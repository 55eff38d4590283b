"""What there is of each component, and the share of it that a job gets."""

from dataclasses import KW_ONLY, dataclass
from typing import Literal

from solver.model.fields import Kind, declared
from solver.model.times import Time, checked_time, checked_unrounded

State = Literal["planned", "kept", "used"]


@dataclass(frozen=True, slots=True)
class Stock:
    """A quantity of a component that is on hand, or that is `expected` at some time."""

    part: str = declared("Part", Kind.PART, role="part")
    quantity: float = declared("Quantity", Kind.NUMBER, role="quantity")
    _: KW_ONLY
    expected: Time | None = declared("Expected", Kind.MOMENT, None, role="expected")
    # The number of its purchase order, for example.
    reference: str = declared("Reference", Kind.TEXT, "", role="reference")

    def __post_init__(self) -> None:
        for text in ("part", "reference"):
            object.__setattr__(self, text, str(getattr(self, text)))
        quantity = checked_unrounded(self.quantity, f"The stock of “{self.part}”")
        object.__setattr__(self, "quantity", quantity)
        if self.expected is not None:
            expected = checked_time(self.expected, "The time of a receipt", signed=True)
            object.__setattr__(self, "expected", expected)


@dataclass(frozen=True, slots=True)
class Share:
    """The stock of one part that a job gets for its step `at`, which is named as in a `Need`.

    A planned share may yet go to a more urgent order. It is kept once work has begun on the pieces
    that it leaves to be made, and used once the step has begun.
    """

    part: str = declared("Part", Kind.PART)
    quantity: float = declared("Quantity", Kind.NUMBER)
    _: KW_ONLY
    at: str = declared("Needed at", Kind.STEP, "")
    # These two tell of the receipt that completes the share, if that is yet to come.
    arrives: Time | None = declared("Arrives", Kind.MOMENT, None)
    reference: str = declared("Reference", Kind.TEXT, "")
    state: State = declared("State", Kind.TEXT, "planned")
