"""What the package's plain values share: how the library makes them, and how they print."""

from collections.abc import Mapping
from dataclasses import fields
from fractions import Fraction
from typing import Any, ClassVar, Self

from . import _core

MOST_ITEMS = 8
LONG_NUMBER = 10**60


def brief(value: object) -> str:
    """Like repr, but long lists and long numbers are cut short."""
    if isinstance(value, Fraction):
        if max(abs(value.numerator), value.denominator) >= LONG_NUMBER:
            return f"<Fraction ~{_core.to_decimal(value, 20, 'up')}>"
        return repr(value.numerator if value.denominator == 1 else value)
    if type(value) is list or type(value) is tuple:
        more = [f"... {len(value) - MOST_ITEMS} more"] if len(value) > MOST_ITEMS else []
        items = ", ".join([*map(brief, value[:MOST_ITEMS]), *more])
        return f"[{items}]" if isinstance(value, list) else f"({items}{',' * (len(value) == 1)})"
    return repr(value)


def show_call(name: str, keywords: Mapping[str, object], defaults: Mapping[str, object]) -> str:
    """name(keyword=value, …), without the values that say nothing."""
    shown = {key: value for key, value in keywords.items() if value not in (None, "", [], (), defaults.get(key))}
    return f"{name}({', '.join(f'{key}={brief(value)}' for key, value in shown.items())})"


class Record:
    """The base of frozen dataclasses that the library returns."""

    __dataclass_fields__: ClassVar[dict[str, Any]]

    @classmethod
    def _with(cls, values: Mapping[str, object]) -> Self:
        """With fields that are exact already, and need no conversion."""
        record = object.__new__(cls)
        record.__dict__.update(values)
        return record

    def __repr__(self) -> str:
        shown = [field for field in fields(self) if field.repr]
        values = {field.name: getattr(self, field.name) for field in shown}
        return show_call(type(self).__name__, values, {field.name: field.default for field in shown})
