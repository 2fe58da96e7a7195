"""Hand-outs and charts from the command, and what Chromium makes of them.

Where Chromium or pdftotext is missing, that part is skipped, unless UNITSHOP_REQUIRE_SOLVERS is set.
"""

import os
import re
import shutil
import subprocess
import unittest
from xml.etree import ElementTree

from harness import DOCS, CommandTest, MeaningTest

DAY = (str(DOCS / "examples/tournament.csv"), "--machine-names", "Design,Project,Teamwork", "--start", "09:00",
       "--time-unit", "20", "--break", "12:00-13:00", "--objective", "makespan")
PAIR = ("--machine-names", "X,Y", "--start", "9:00", "--time-unit", "15", "--objective")
HAS_BROWSER = shutil.which("chromium") and shutil.which("pdftotext")


class Sheets(MeaningTest):
    def test_check_reads_the_page_and_writes_it_again(self):
        self.output("solve", *DAY, "--handouts", "day.html", "--title", "Finals")
        self.assertEqual(self.plain("check", *DAY, "day.html", "--handouts", "copy.html", "--title", "Finals")["verdict"],
                         "optimal")
        page = (self.folder / "day.html").read_text()
        self.assertEqual((self.folder / "copy.html").read_text(), page)
        self.assertEqual(self.output("solve", *DAY, "--handouts", "-", "--title", "Finals"), page)
        draft = self.output("check", *DAY, "day.html", "--break", "9:00-9:20", "--handouts", "-", code=1)
        self.assertIn("Do not hand this plan out", draft)

    def test_what_cannot_be_written_is_refused_or_said(self):
        self.assert_refused("name the file .html", "solve", *DAY, "--handouts", "day.pdf")
        self.assert_refused("needs --handouts or --gantt", "solve", *DAY, "--title", "Finals")
        self.assert_refused("--handouts needs a schedule", "solve", *DAY, "--handouts", "day.html", "--no-schedule")
        self.file("many.json", {"machines": 1000, "objective": "F1", "jobs": [{}] * 101})
        self.assert_refused("101000 visits", "solve", "many.json", "--handouts", "day.html")
        self.output("solve", *DAY, "--handouts", "day.html")
        page = (self.folder / "day.html").read_text()
        self.assert_refused("would be overwritten", "check", *DAY, "day.html", "--handouts", "day.html")
        self.assert_refused("give it to check", "solve", "day.html", *DAY[1:])
        self.assertIn("day.html is not written", self.start("solve", *DAY, "--break", "9:00-10:00", "--handouts", "day.html").stderr)
        self.assertEqual((self.folder / "day.html").read_text(), page)

    def test_the_report_gives_the_waiting(self):
        self.file("j.csv", "Name,Away\nAnn,9:30-10:15\nBen,\nCal,\n")
        self.file("s.csv", "Time,X,Y\n9:00,Ann,Ben\n9:15,Ben,Cal\n9:45,Cal,\n10:15,,Ann\n")
        self.assertIn("Waiting      longest 60 min, mean 25 min\n", self.output("check", "j.csv", "s.csv", *PAIR, "makespan", code=3))

    def test_squared_waiting_says_that_it_ignores_arrivals(self):
        self.file("j.csv", "Name,Arrives\nAda,9:00\nBo,11:00\n")
        printed = self.output("solve", "j.csv", *PAIR, "squared-waiting", "--strict")
        self.assertIn("counts from the start of the day", printed)
        self.assertIn("Waiting      none\n", printed)
        self.plain("solve", "j.csv", *PAIR, "completion")

    def test_the_chart_has_names_stations_and_a_title_but_no_flags(self):
        self.file("j.csv", "Team,Away\n1204 Brick Herons,9:10-9:45\n2318 Gear Goats,\n,9:00-9:15\n11872 Torque Toads,\n")
        self.assertIn("--ignore-row", self.output("solve", "j.csv", *PAIR, "makespan", "--gantt", "c.svg", "--title", "A <b> final"))
        words = [node.text or "" for node in ElementTree.parse(self.folder / "c.svg").iterfind("{*}text")]
        self.assertEqual(words[0], "A <b> final")
        # A name stands in two cells and heads a row. A station heads a row and stands in the row of each team.
        self.assertEqual(" ".join(word.strip() for word in words).count("2318 Gear Goats"), 3)
        self.assertEqual((words.count("X"), words.count("Y")), (5, 5))
        self.assertIn("has no name", " ".join(words))
        self.assertNotIn("--", " ".join(words))


@unittest.skipUnless(HAS_BROWSER or "UNITSHOP_REQUIRE_SOLVERS" in os.environ, "install chromium and poppler-utils")
class InChromium(CommandTest):
    def printed(self, name: str) -> tuple[str, list[str]]:
        """The page as Chromium would save it, and the text on each sheet of paper."""
        flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
                 "--disable-component-update", "--disable-sync", f"--user-data-dir={self.folder / 'profile'}"]
        flags += ["--no-sandbox"] if os.geteuid() == 0 else []
        pdf = self.folder / "printed.pdf"
        saved = subprocess.run(["chromium", *flags, "--dump-dom", f"--print-to-pdf={pdf}", (self.folder / name).as_uri()],
                               capture_output=True, encoding="utf-8", timeout=300, check=True).stdout
        return saved, subprocess.check_output(["pdftotext", "-raw", pdf, "-"], encoding="utf-8").split("\f")

    def test_120_people_with_long_and_hostile_names(self):
        hostile = ["<script>document.body.remove()</script>", "</table><img src=missing.png>", "A\u00a0&amp;\u00a0B", "W" * 90]
        names = hostile + [f"Maximiliana Featherstonehaugh-Cholmondeley of the Northern Region {k:03}" for k in range(116)]
        stations = [f"Room {k} beyond the second staircase" for k in range(1, 6)]
        self.file("day.json", {"machines": 5, "machine_names": stations, "objective": "makespan", "start": "07:00",
                               "time_unit": 5, "breaks": [["12:00", "12:30"]], "jobs": [{"name": name} for name in names]})
        self.output("solve", "day.json", "--handouts", "day.html", "--title", "</title>Finals")
        saved, sheets = self.printed("day.html")
        self.assertNotRegex(saved, "<(script|img)")
        self.assertEqual(self.answer("check", "day.json", self.file("saved.html", saved))["verdict"], "optimal")

        def squeezed(text: str) -> str:
            return re.sub(r"\s", "", text)

        sheets = [squeezed(sheet) for sheet in sheets]
        # Each slip is on one sheet, with the whole name and all five visits.
        visit = r"(?:\d\d:\d\d–\d\d:\d\d(?:Free|Break))*\d\d:\d\d–\d\d:\d\dRoom\dbeyondthesecondstaircase"
        slips = [name for sheet in sheets for name in re.findall(rf"</title>Finals((?:(?!Finals).)+?)(?:{visit}){{5}}", sheet)]
        self.assertEqual(slips, [squeezed(name) for name in names])
        # Every sheet of a station's list says whose it is, and together they hold everybody.
        for station in stations:
            own = "".join(sheet for sheet in sheets if f"Finals{squeezed(station)}TimeWho" in sheet)
            self.assertEqual([name for name in names if squeezed(name) not in own], [])
            self.assertIn("12:00–12:30Break", own)


if __name__ == "__main__":
    unittest.main()
