"""Writes the workbooks in this folder, and the manual's, again. It needs openpyxl and LibreOffice, which the tests do not."""

import csv
import shutil
import subprocess
import tempfile
from datetime import date, datetime, time, timedelta
from pathlib import Path

from openpyxl import Workbook  # type: ignore[import]
from openpyxl.utils.datetime import CALENDAR_MAC_1904  # type: ignore[import]

HERE = Path(__file__).resolve().parent
EXAMPLES = HERE.parents[2] / "docs/examples"


def day(*, formulas: bool, from_1904: bool = False) -> Workbook:
    """A cover, a job list under a title and a header of two rows, its plan, and a hidden sheet."""
    book = Workbook()
    if from_1904:
        book.epoch = CALENDAR_MAC_1904
    book.active.title = "Cover"
    book.active["B2"] = "Open day"
    jobs = book.create_sheet("Jobs")
    for row in [["Saturday"], [],
                ["Student", "Weight", "Arrives", "Leaves", "Away", None, "Born"],
                [None, None, None, None, "From", "To"],
                ["Zoë & Al", "=0.1+0.2" if formulas else 0.1 + 0.2, time(9, 20), timedelta(hours=25), time(10), time(10, 20), date(2009, 3, 14)],
                [None, None, None, None, time(11), "11:20", None],
                [7, 2, "=C5+TIME(0,20,0)" if formulas else time(9, 40), time(13, 40), None, None, date(2010, 1, 2)],
                ['="B"&"o"' if formulas else "Bo", 1.5, None, time(0), None, None, datetime(2008, 2, 29, 9, 30)]]:
        jobs.append(row)
    for cells in ("A1:G1", "A3:A4", "B3:B4", "C3:C4", "D3:D4", "E3:F3", "G3:G4", "A5:A6", "C7:C8"):
        jobs.merge_cells(cells)
    jobs["A7"].number_format = "000"
    jobs["C7"].number_format = "h.mm"
    jobs["D7"].number_format = "h:mm AM/PM"
    plan = book.create_sheet("Plan")
    for row in [["Job", "Machine", "Start", "Duration"], ["Zoë & Al", 1, time(9, 20), timedelta(minutes=20)],
                [7, 1, time(9, 40), timedelta(minutes=20)], ["Bo", 1, time(10), timedelta(minutes=20)]]:
        plan.append(row)
    old = book.create_sheet("Last year")
    old.append(["Name", "Due"])
    old.append(["Cy", date(2025, 3, 15)])
    old.sheet_state = "hidden"
    return book


def tournament() -> Workbook:
    """The manual's list of teams, with its arrivals and departures as a spreadsheet's own times."""
    book = Workbook()
    book.active.title = "Teams"
    with open(EXAMPLES / "tournament.csv", newline="") as file:
        for row in csv.reader(file):
            book.active.append([time.fromisoformat(cell) if cell[2:3] == ":" and len(cell) == 5 else cell or None for cell in row])
    return book


tournament().save(EXAMPLES / "tournament.xlsx")
day(formulas=False).save(HERE / "openpyxl.xlsx")
day(formulas=False, from_1904=True).save(HERE / "openpyxl-1904.xlsx")
day(formulas=True).save(HERE / "uncalculated.xlsx")
with tempfile.TemporaryDirectory() as scratch:
    subprocess.run(["soffice", f"-env:UserInstallation=file://{scratch}/profile", "--headless", "--convert-to", "xlsx",
                    "--outdir", scratch, HERE / "uncalculated.xlsx"], check=True)
    shutil.copy(Path(scratch, "uncalculated.xlsx"), HERE / "libreoffice.xlsx")
