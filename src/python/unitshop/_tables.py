"""Rows from pandas, NumPy or plain Python. Neither library is imported: each is known by what its objects can do."""

import math
from collections.abc import Iterable, Mapping
from typing import Any, cast

from ._errors import InvalidInput


def rows_of(name: str, table: Any) -> Iterable[Any]:
    """The rows of a DataFrame, with its index if that has a name, or the items of any other iterable."""
    if hasattr(table, "reset_index") and hasattr(table, "columns"):
        if table.index.name is not None:
            table = table.reset_index(allow_duplicates=True)
        if table.columns.has_duplicates:
            raise InvalidInput(f"{name}: two columns are headed {table.columns[table.columns.duplicated()][0]!r}")
        # Column by column, since a whole row would turn integers and short floats into doubles.
        columns = [table[column].array for column in table.columns]
        return [dict(zip(table.columns, row, strict=True)) for row in zip(*columns, strict=True)]
    if isinstance(table, str | bytes | Mapping | set) or not isinstance(table, Iterable):
        raise InvalidInput(f"{name}: expected a list or a DataFrame, not {type(table).__name__}")
    return cast(Iterable[Any], table)


def cells_of(row: Any) -> dict[str, Any] | None:
    """The cells of a dict, a named tuple or a NumPy record, with None for an empty one. None if `row` is no such."""
    if isinstance(row, Mapping):
        cells = dict(row)
    elif hasattr(row, "_asdict"):
        cells = row._asdict()
        cells.pop("Index", None)  # pandas puts the row's label first.
    elif getattr(getattr(row, "dtype", None), "names", None):
        cells = {name: row[name] for name in row.dtype.names if name != "index"}
    else:
        return None
    return {str(key): None if is_empty(value) else value for key, value in cells.items()}


def is_empty(value: Any) -> bool:
    """Whether pandas means an empty cell by it."""
    kind = type(value).__name__
    return kind in ("NAType", "NaTType") or (kind.startswith("float") and math.isnan(value))
