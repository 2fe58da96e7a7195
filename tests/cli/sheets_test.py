"""Sheets as planners have them. Each of these was once misread in silence, refused, or given advice that failed."""

import unittest

from harness import MeaningTest

F1 = "-m", "1", "--objective", "F1"


def day(start="9:00", minutes=30):
    return *F1, "--start", start, "--time-unit", str(minutes)


class SheetTest(MeaningTest):
    def assert_means(self, sheet, plain, *flags, shop=day(), warning=()):
        """With these flags the sheet gives the timetable of the `plain` one, and no warning but the one stated."""
        words = "solve", self.file("j.csv", sheet), *shop, *flags
        self.warned(warning, *words) if warning else self.plain(*words)
        lines = [line for line in self.output(*words).splitlines() if not line.startswith("Warning")]
        self.assertEqual(lines, self.output("solve", self.file("plain.csv", plain), *shop, "--accept", "units").splitlines())


class Headers(SheetTest):
    def test_a_row_of_data_is_no_header(self):
        for header, cell in [("Surname", "J"), ("Surname", "Patient"), ("Student", "Di")]:
            self.assert_means(f"{header},Initial\nAbbot,K\nCole,{cell}\nDunn,P\n", "name\nAbbot\nCole\nDunn\n")
        self.assert_means("Student\nAna\nDi\nBo\n", "name\nAna\nDi\nBo\n")
        self.assert_means("Wer,Was\nAbbot,K\nCole,J\n", "name\nAbbot\nCole\n", warning=["row 1", "none of its words is known"])
        sheet = "Wer,Was\nAbbot,K\nCole,Job\nDunn,P\n"
        self.warned(["row 3", "--column name=Wer"], "solve", self.file("j.csv", sheet), *F1)
        self.assert_means(sheet, "name\nAbbot\nCole\nDunn\n", "--column", "name=Wer")
        for title in ("Monday\n", "Date:,Monday\n", "Open day,2026\n\n"):
            self.assert_means(title + "Team,Room\nA,1\n", "name\nA\n")

    def test_names_are_found(self):
        for header in ("Patient name", "Teacher", "Full name", "Team #", "Family", "Schüler"):
            self.assert_means(f"No,{header},Arrives\n1,Ada,9:30\n2,Bo,\n", "name,release\nAda,9:30\nBo,\n")
        self.assert_means("Team Number,Away\n4711,0-30\n815,\n", "name,away\n4711,0-30\n815,\n")
        self.assert_means("Group,Notes,weight\nA,late,1\nA,new,2\n", "weight\n1\n2\n")
        self.warned(['"Ann" is repeated'], "solve", self.file("j.csv", "Student,Away\nAnn,0-1\nAnn,2-3\n"), *F1)

    def test_the_last_choice_of_a_column_wins(self):
        for first, last, weights in [("A", "B", "x,5\ny,7\n"), ("B", "A", "x,2\ny,1\n")]:
            self.assert_means("name,A,B\nx,2,5\ny,1,7\n", "name,weight\n" + weights,
                              "--column", f"weight={first}", "--column", f"weight={last}", "--accept", "columns")

    def test_what_stands_above_from_and_to(self):
        rows = "Ann,9:00,10:00\nBo,,\n"
        for header in (",Away,\nName,From,To\n", "Absences\nName,From,To\n", "Name,Away,\n,From,To\n", "Name,Busy,\n,Start,End\n"):
            self.assert_means(header + rows, "name,away\nAnn,9:00-10:00\nBo,\n")
        for header in ("Monday\nName,From,To\n", ",Available,\nName,From,To\n"):
            self.assert_means(header + rows, "name,release,deadline\n" + rows)
        for header in ("Who is away on Monday\nName,From,To\n", "Name,Match,\n,From,To\n", "Absent pupil,From,To\n"):
            self.warned(["--column unavailable_from=From --column unavailable_to=To"], "solve", self.file("j.csv", header + rows), *day())


class Cells(SheetTest):
    def test_rows_that_are_no_jobs(self):
        for rest, row in [(",11:00-11:30\nBo,\n", 3), ("Bo,\n,\nLunch is 12:00-13:00,\n", 5), ("Bo,\n\nDraft,\n", 5), ("Name,\nBo,\n", 3),
                          ("Afternoon\nBo,\n", 3)]:
            sheet = "Name,Away\nAnn,9:00-9:30\n" + rest
            self.warned([f"--ignore-row {row}"], "solve", self.file("j.csv", sheet), *day())
            self.assert_means(sheet, "name,away\nAnn,9:00-9:30\nBo,\n", "--ignore-row", str(row))
        self.warned(["row 4", '"No food"'], "solve", self.file("j.csv", "Name,Away\nAnn,\n\nNo food\nNo drink\n"), *F1)
        for groups in ("Name\nAnn\n\nBo\nCy\n", "Name,Room\nAnn,1\n\nBo\nCy,2\n"):
            self.assert_means(groups, "name\nAnn\nBo\nCy\n")

    def test_cells_that_say_more_than_their_header(self):
        for sheet, warning in [("Name,Available\nAnn,none\nBo,10:00-12:00\n", ["cell B2", "always available"]),
                               ("Name,Date,Arrives\nAnn,2026-03-14,10:00\nBo,2026-03-15,10:00\n", ['"Date"', "same day"]),
                               ("Name,When\nAnn,Mon\nBo,Tue\n", ['"When"', "same day"]),
                               ("Name,Notes\nAnn,10:00-11:00\nBo,new\n", ['"Notes"', "those times"]),
                               ("Name,Notes\nAnn,only after 11:00\nBo,\n", ['"Notes"', "those times"]),
                               ("Name,Notes\nAnn,Bus: only after 11:00\nBo,\n", ['"Notes"', "those times"]),
                               ("Name,Notes\nAnn,may come only after 11:00\nBo,\n", ['"Notes"', "those times"]),
                               ("Name,When\nAnn,March 3 at 11:00\nBo,4th of May\n", ['"When"', "same day"]),
                               ("Name,Away\nAnn,3-Jan\n", ["makes a date of 4-6", "4 to 6"])]:
            self.warned(warning, "solve", self.file("j.csv", sheet), *day())
        self.assert_means("Name,Date,Date of birth,Phone,Notes\nAnn,14.3.2026,1.2.1990,555-0101,call first\nBo,14.3.2026,3.4.1985,555-0102,\n", "name\nAnn\nBo\n")

    def test_advice_goes_by_the_cells(self):
        for sheet, advice in [("Name,ETA\nA,10:00\nB,9:30\n", "--column release=ETA"), ("Name,Done by\nA,12:00\nB,13:00\n", "--column deadline='Done by'"),
                              ("Name,Time in,Time out\nA,10:00,12:00\n", "--column release='Time in' --column deadline='Time out'"),
                              ("Name,Time window\nA,10:00-12:00\nB,\n", "--column available='Time window'"),
                              ("Team,Judging start,Judging end\nA,9:00,9:30\nB,9:30,10:00\n", "unavailable_from='Judging start' --column unavailable_to=")]:
            (note,) = self.warned([advice], "solve", self.file("j.csv", sheet), *day())["notes"]
            self.assertNotRegex(note, "weight|equally long")
        self.file("j.csv", "Name,X,Y,Z\nAda,x,,x\nBo,x,x,\n")
        (note,) = self.warned(["none can be skipped"], "solve", "j.csv", "--machine-names", "X,Y,Z", "--objective", "F1")["notes"]
        self.assertNotIn("--column", note)


class Times(SheetTest):
    def test_points_for_colons(self):
        self.assert_means("Name,Arrives,Leaves\nAnn,9.30,11.00\nBo,10.00,12.30\n", "name,release,deadline\nAnn,9:30,11:00\nBo,10:00,12:30\n")
        self.assert_means("name;away\nA;9.00-15.00\n", "name,away\nA,9:00-15:00\n", warning=["cell B2", "that is 09:00"])
        self.assert_means("name;due\nA;9.30\nB;9.15\n", "name,due\nA,9:30\nB,9:15\n", "--objective", "tardiness", shop=(*day(), "--objective", "tardiness"))
        self.assert_means("name,release\nA,09.30.00\nB,1.30 pm\nC,10:00 a.\u00a0m.\n", "name,release\nA,9:30\nB,13:30\nC,10:00\n")
        self.assert_means("name,release\nA,15.00\nB,30.00\n", "name,release\nA,9:15\nB,9:30\n", shop=day(minutes=15))

    def test_times_that_may_be_meant_otherwise(self):
        self.warned(["cell B2", "that is 09:10"], "solve", self.file("j.csv", "Name,Away\nAnn,10-15\n"), *day(minutes=5))
        self.warned(['--break "12-13"', "that is 09:12"], "solve", self.file("j.csv", "name\nA\n"), *day(minutes=1), "--break", "12-13")
        self.warned(["cell B2", "29:45", "AM or PM"], "solve", self.file("j.csv", "Name,Arrives\nAda,5:45\n"), *day("6:00 PM", 15))
        self.plain("solve", self.file("j.csv", "Name,Arrives,Leaves\nAda,5:45 AM\nBo,1:00,5:45\n"), *day("6:00 PM", 15))

    def test_midnight_ends_the_day(self):
        self.assert_means("name,deadline,away\nA,12:00 AM,22:00-0:00\nB,0:00,10-12 AM\n", "name,deadline,away\nA,24:00,22:00-24:00\nB,24:00,22:00-24:00\n")

    def test_times_off_the_grid_are_rounded_to_the_safe_side(self):
        sheet = "name,arrives,leaves,away,available\nA,9:10,13:50,10:40-11:10,\nB,,,,9:05-9:50; 9:50-10:40; 11:10-12:10\n"
        plain = "name,release,deadline,away\nA,9:30,13:30,10:30-11:30\nB,9:30,12:00,10:30-11:30\n"
        self.assert_means(sheet, plain, warning=["09:10 to 09:30 in cell B2 (arrives)", "13:50 to 13:30", "plans on the grid"])
        self.assertIn("10:40 to 10:30", self.answer("solve", "j.csv", *day(), "--strict", "--accept", "grid")["notes"][0])
        self.file("j.csv", "Name,Arrives\nAnn,8:50\n")
        self.assertIn("08:50 to 09:00", self.answer("solve", "j.csv", *day(), "--strict")["notes"][0])
        self.file("j.csv", "Name\nAnn\n")
        self.assertEqual(self.warned(['09:40 to 10:00 in --break "9:10-9:40"'], "solve", "j.csv", *day(), "--break", "9:10-9:40")["objective"], "90")
        self.assert_refused("not on a slot boundary", "solve", self.file("i.json", {"jobs": [{"release": "9:10"}]}), *day())


class Plans(SheetTest):
    def test_check_follows_names(self):
        self.file("j.csv", "name,weight\nAda,3\nBo,2\nCy,1\n")
        self.output("solve", "j.csv", *F1, "-o", "plan.csv")
        self.file("sorted.csv", "name,weight\nCy,1\nBo,2\nAda,3\n")
        report = self.answer("check", "sorted.csv", "plan.csv", *F1, "--strict")
        self.assertEqual((report["verdict"], report["objective"]), ("optimal", "10"))
        self.assertIn('"Ada" is job 1 there, and job 3 now', report["notes"][0])
        self.file("after.csv", "name,weight\nAda,3\nCy,1\n")
        self.assert_refused('"Bo" is not among the jobs', "check", "after.csv", "plan.csv", *F1)
        kept = [line for line in (self.folder / "plan.csv").read_text().splitlines() if "Bo" not in line]
        self.assertEqual(self.answer("check", "after.csv", self.file("kept.csv", "\n".join(kept)), *F1, code=3)["objective"], "6")
        self.file("after.csv", "name,weight\nAda,3\nDan,2\nCy,1\n")
        self.warned(['"Bo" is not among the jobs', "goes by its number"], "check", "after.csv", "plan.csv", *F1)

    def test_a_number_that_was_edited_without_its_name_is_refused(self):
        words = "check", self.file("j.csv", "name\nA\nB\n"), "s.csv", "--machine-names", "X,Y", "--objective", "F1"
        self.file("s.csv", "job,machine,start,machine_name\n1,1,0,X\n1,2,1,X\n2,2,0,Y\n2,1,1,Y\n")
        self.assert_refused("--ignore-column machine to go by the names, or --ignore-column machine_name", *words)
        self.plain(*words, "--ignore-column", "machine_name")
        self.plain(*words, "--ignore-column", "machine", code=1)

    def test_only_a_number_lacks_its_initial_in_a_timetable(self):
        words = "check", self.file("j.csv", "name\nJana\nBo\n"), "s.csv", "--machine-names", "Mill", "--objective", "F1"
        self.file("s.csv", "Job,Mill\nAna,0\nBo,1\n")
        self.assert_refused('no job is called "Ana"', *words)
        self.file("s.csv", "Job,Ill,Done\nJana,0,1\nBo,1,2\n")
        self.assert_refused('no machine is called "Ill"', *words)
        self.file("s.csv", "Job,1,Done\n1,0,1\n2,1,2\n")
        self.plain(*words)

    def test_a_spreadsheet_may_drop_leading_zeros(self):
        self.plain("check", self.file("j.csv", "name\n007\n"), self.file("s.csv", "job,machine,start,end,job_name\n1,1,0,1,7\n"), *F1)


if __name__ == "__main__":
    unittest.main()
