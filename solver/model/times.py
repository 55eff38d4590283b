"""Times are numbers in the user's own unit, and whole ticks wherever they are computed."""

import math
import warnings
from decimal import Decimal
from numbers import Real

import numpy as np
from numpy.typing import NDArray

from solver.model.errors import InputError, Notice

Time = int | float
Integers = NDArray[np.int64]
Index = int | np.integer

DECIMALS = 3
MAX_HORIZON = 2_000_000_000  # of any one time, and in ticks of all the work of a plain shop
MAX_WHOLE_HORIZON = 10**12  # in ticks, of all the work of any other shop
MAX_YEARS = 10  # how far a dated schedule may reach
NEVER = 2**47  # ticks; later than any schedule reaches
SECONDS_IN = {"seconds": 1, "minutes": 60, "hours": 3600, "days": 86400}


def rounded(value: float) -> Time:
    """Round to the nearest time that ticks can hold, and return an int if that is whole."""
    nearest = round(float(value), DECIMALS)
    return int(nearest) if nearest.is_integer() else nearest


def loses_digits(value: float) -> bool:
    """Tell whether rounding changes a value by more than the noise of binary fractions."""
    return not math.isclose(value, rounded(value), rel_tol=1e-12, abs_tol=1e-12)


def checked_number(value: object, what: str, signed: bool = False) -> float:
    """Return a value as a float, or raise `InputError` about `what` if it is out of range."""
    if isinstance(value, bool) or not isinstance(value, Real | Decimal):
        raise InputError(f"{what} must be a number, not {value!r}.")
    number = float(value) if abs(value) < 1e300 else math.inf  # type: ignore[operator]
    if not abs(number) <= MAX_HORIZON:
        raise InputError(f"{what} must be a number from 0 to {MAX_HORIZON:,}.")
    if number < 0 and not signed:
        raise InputError(f"{what} can't be negative, but is {value}.")
    return number


def checked_time(value: object, what: str, signed: bool = False) -> Time:
    """Check a value as `checked_number` does and round it, with a notice if digits are lost."""
    if type(value) is int and 0 <= value <= MAX_HORIZON:
        return value
    number = checked_number(value, what, signed)
    if loses_digits(number):
        warnings.warn(f"{what} was rounded to {DECIMALS} decimals.", Notice, stacklevel=4)
    return rounded(number)


def checked_unrounded(value: object, what: str) -> float:
    """Check a time or a quantity without rounding it, as it is yet to be multiplied."""
    if type(value) is int and 0 <= value <= MAX_HORIZON:
        return value
    number = checked_number(value, what)
    return int(number) if number.is_integer() else number


def ticks_per_unit(times: NDArray[np.float64]) -> int:
    """Return the smallest power of ten that makes all the times whole."""
    finest: int = 10**DECIMALS
    common = int(np.gcd.reduce(np.rint(times * finest).astype(np.int64), initial=finest))
    return next(scale for scale in (1, 10, 100, finest) if common * scale % finest == 0)


def from_ticks(ticks: Index, scale: int) -> Time:
    """Convert ticks to a time, which is an int if it is whole."""
    whole, rest = divmod(int(ticks), scale)
    return int(ticks) / scale if rest else whole


def show_time(value: float) -> str:
    """Format a time for people to read, such as 1,397 or 12.5."""
    return f"{rounded(value):,}"


def unit_for(length: float, unit: str | None) -> str:
    """Name a unit as it follows this number: “1 hour”, but “2 hours”."""
    return (unit or "").removesuffix("s" * (length == 1))


UNIT_SYMBOLS = {"days": "d", "hours": "h", "minutes": "min", "seconds": "s"}


def show_duration(length: float, unit: str | None, in_days: bool = True) -> str:
    """Format a length of time in its two largest units, such as “2 d 3 h”.

    Without a unit it is a bare number. Without `in_days`, hours are the largest unit, unless the
    shop counts in days.
    """
    if unit is None:
        return show_time(length)
    if length < 0:
        return f"-{show_duration(-length, unit, in_days)}"
    symbols = dict(UNIT_SYMBOLS)
    if not (in_days or unit == "days"):
        del symbols["days"]
    seconds = max(round(length * SECONDS_IN[unit]), length > 0)
    if unit != "seconds" and seconds >= 60:
        seconds = 60 * round(seconds / 60)  # or a third of an hour would be 19 min 59 s
    parts: list[str] = []
    for name, symbol in symbols.items():
        amount, seconds = divmod(seconds, SECONDS_IN[name])
        if amount or parts:
            parts.append(f"{amount:,} {symbol}" if amount else "")
    return " ".join(parts[:2]).strip() or "0"
