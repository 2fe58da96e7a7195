"""Reading and writing. Formats are recognised by their content, and a failed write leaves the old file."""

import csv
import io
import os
import warnings
from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import IO, Any, Literal, TypeAlias, Unpack

from . import _core
from ._answers import Solution
from ._errors import InvalidInput, ReadWarning, require_known
from ._numbers import Real
from ._options import Hardening, InstanceReading, Path, Reading, for_library
from ._problem import Instance
from ._records import Record
from ._tables import cells_of, rows_of, typed

Source: TypeAlias = Path | IO[str] | IO[bytes] | Iterable[object]
"""A path, an open file, a DataFrame, or a list of records. The last two are read as a spreadsheet would be."""


def source_from(source: Any) -> Path | tuple[str, str | bytes]:
    """A path, or else a name for messages and the content."""
    if isinstance(source, str | os.PathLike):
        return source
    if hasattr(source, "read"):
        return str(getattr(source, "name", "input")), source.read()
    rows = [cells_of(row) for row in rows_of("source", source)]
    records = [row for row in rows if row is not None]
    if len(records) < len(rows):
        raise InvalidInput(f"source: item {rows.index(None) + 1} is no record")
    table = io.StringIO()
    writer = csv.DictWriter(table, list(dict.fromkeys(key for record in records for key in record)))
    writer.writeheader()
    writer.writerows({key: typed(cell) for key, cell in record.items() if cell is not None} for record in records)
    return "table", table.getvalue()


def name_of(path: Path) -> str:
    if not isinstance(path, str | os.PathLike):
        raise InvalidInput(f"expected a path, not {type(path).__name__}")
    return os.fsdecode(path)


def ending_of(path: Path) -> str:
    return os.path.splitext(name_of(path))[1][1:].lower()


def warn_of(notes: list[str]) -> None:
    for note in notes:
        warnings.warn(note, ReadWarning, stacklevel=3)


def read_instance(source: Source, **options: Unpack[InstanceReading]) -> Instance:
    """An instance from JSON, a table or workbook of jobs, or a matrix. A table needs `machines` and `objective`."""
    instance, notes = _core.read_instance(source_from(source), for_library(options, InstanceReading))
    warn_of(notes)
    return instance


def read_solution(source: Source, instance: Instance, **options: Unpack[Reading]) -> Solution:
    """A solution from JSON, or a schedule from a table. Files and tables count jobs and machines from 1."""
    solution, notes = _core.read_solution(source_from(source), instance, for_library(options, Reading))
    warn_of(notes)
    return solution


def write_instance(path: Path, instance: Instance) -> None:
    """As JSON."""
    _core.write_instance(name_of(path), instance)


def write_solution(path: Path, instance: Instance, solution: Solution) -> None:
    """As JSON with its certificate. If the name ends in .csv or .tsv, the schedule as a table."""
    ending = ending_of(path)
    if ending in ("csv", "tsv"):
        _core.write_table(path, instance, solution, ending == "tsv")
    else:
        _core.write_solution(path, instance, solution)


def write_chart(path: Path, instance: Instance, solution: Solution, *, title: str = "") -> None:
    """The schedule as a Gantt chart in SVG, with any broken rules marked."""
    _core.write_chart(name_of(path), instance, solution, title)


def write_handouts(path: Path, instance: Instance, solution: Solution, *, title: str = "") -> None:
    """One HTML page to print: a summary, a grid of time by station, a slip for each person, a sheet for each station.

    `read_solution` reads the grid back. A plan that breaks a rule is marked as a draft throughout.
    """
    _core.write_handouts(name_of(path), instance, solution, title)


@dataclass(frozen=True, repr=False)
class ModelSummary(Record):
    """An exported model. The instance's cost is offset + (the model's objective) / scale."""

    variables: int
    integer_variables: int
    quadratic: bool
    scale: Fraction
    offset: Fraction | Real
    warnings: list[str]
    text: str | None = field(repr=False)
    """The model itself, if no path was given."""


def export_model(
    instance: Instance,
    path: Path | None = None,
    *,
    format: Literal["lp", "mps", "mzn", "opb"] | None = None,
    model: Literal["schedule", "polyhedron", "periods"] = "schedule",
    hardening: Hardening | None = None,
) -> ModelSummary:
    """A model for another solver. Unless it is given, the format is the path's ending, or "lp" without a path."""
    ending = "lp" if path is None else ending_of(path)
    require_known(hardening or {}, Hardening)
    return _core.export_model(path, instance, {"format": format or ending, "model": model, "hardening": hardening})
