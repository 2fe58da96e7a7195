"""Rows from pandas, NumPy or plain Python. Neither library is imported: each is known by what its objects can do."""

import datetime
import math
from collections.abc import Iterable, Mapping
from typing import Any, cast

from ._errors import InvalidInput
from ._numbers import printed


def rows_of(name: str, table: Any) -> Iterable[Any]:
    """The rows of a DataFrame, with the levels of its index that have names, or the items of any other iterable."""
    if hasattr(table, "reset_index") and hasattr(table, "columns"):
        if any(level is not None for level in table.index.names):
            unnamed = [k for k, level in enumerate(table.index.names) if level is None]
            table = table.droplevel(unnamed).reset_index(allow_duplicates=True)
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


def typed(cell: Any) -> str:
    """A cell as a person would type it in a spreadsheet, where a duration is written like a time of day."""
    if type(cell).__name__ == "timedelta64":
        cell = cell.astype("timedelta64[us]").item()
    if isinstance(cell, datetime.timedelta) and cell >= datetime.timedelta(0):
        hours, rest = divmod(cell, datetime.timedelta(hours=1))
        return f"{hours}:{(datetime.datetime.min + rest).time().isoformat()[3:]}"
    if isinstance(cell, list | tuple) or getattr(cell, "ndim", 0) > 0:
        return f"[{', '.join(map(typed, cell))}]"
    return printed(cell)


def is_empty(value: Any) -> bool:
    """Whether pandas means an empty cell by it."""
    kind = type(value).__name__
    return kind in ("NAType", "NaTType") or (kind.startswith("float") and math.isnan(value))
