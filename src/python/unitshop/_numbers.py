"""The numbers that go in and come out."""

import datetime
import numbers
import re
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Literal, Protocol, TypeAlias, runtime_checkable

from . import _core
from ._errors import InvalidInput


@runtime_checkable
class NumPyNumber(Protocol):
    """Names NumPy's scalars without importing it."""

    @property
    def dtype(self) -> object: ...
    def __float__(self) -> float: ...


Number: TypeAlias = int | Fraction | Decimal | str | float | numbers.Real | NumPyNumber
"""Text such as "3/2" or "1e400" is exact. A float is read as it prints, so 0.1 is 1/10. NumPy's numbers work too."""

Time: TypeAlias = Number | datetime.time
"""A number on the instance's clock or, if the instance has a start, a time of day such as "09:30"."""


@dataclass(frozen=True, repr=False)
class Real:
    """An irrational cost of F5 or F6, exactly: the sum of coefficient·e^exponent over its `terms`.

    It compares exactly with other costs and with numbers. `float()` gives an approximation, and a format such as
    ".3f" gives correctly rounded digits.
    """

    terms: tuple[tuple[Fraction, Fraction], ...]

    def to_decimal(self, digits: int = 40, rounding: Literal["up", "down"] = "up") -> str:
        """So many significant digits, on that side of the value."""
        return _core.to_decimal(self, digits, rounding)

    def __float__(self) -> float:
        return _core.to_float(self)

    def __format__(self, spec: str) -> str:
        if not re.search(r"(\.\d+[eEfFgG%]?|[eEfFgG%])$", spec):
            return format(repr(self), spec)
        if not re.search(r"\.\d+[eEfFgG%]?$", spec):
            spec = f"{spec[:-1]}.6{spec[-1]}"
        digits = 40
        while True:
            low, high = (Decimal(text) for text in (self.to_decimal(digits, "down"), self.to_decimal(digits, "up")))
            if format(low, spec) == format(high, spec):
                return format(low, spec)
            digits *= 2

    def _minus(self, other: "Number | Real") -> float:
        """A number with the sign of the difference, or NaN."""
        is_inexact = isinstance(other, numbers.Real | Decimal) and not isinstance(other, numbers.Rational)
        if is_inexact and not Decimal(str(other)).is_finite():
            return -float(str(other))
        return _core.compare(self, other)

    def __lt__(self, other: "Number | Real") -> bool:
        return self._minus(other) < 0

    def __le__(self, other: "Number | Real") -> bool:
        return self._minus(other) <= 0

    def __gt__(self, other: "Number | Real") -> bool:
        return self._minus(other) > 0

    def __ge__(self, other: "Number | Real") -> bool:
        return self._minus(other) >= 0

    def __repr__(self) -> str:
        return f"<Real ~{self.to_decimal(20)}>"


def fraction(name: str, value: Number) -> Fraction:
    """`value` exactly. `name` is for the message."""
    try:
        return _core.fraction(value)
    except InvalidInput as error:
        raise InvalidInput(f"{name}: {error}") from None


def printed(value: object) -> str:
    """As `str` gives it, but also for the long integers that Python refuses to print."""
    return _core.exact_text(value) if type(value) in (int, Fraction) else str(value)
