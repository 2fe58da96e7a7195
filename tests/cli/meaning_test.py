"""People's files are read as they are meant, or the report says why they may not be."""

import json
import unittest

from harness import MeaningTest

F1 = "--machines", "2", "--objective", "F1"
TARDY = "--machines", "2", "--objective", "tardiness"
CLOCK = "--start", "09:00", "--time-unit", "15"
SHOP = {"machine_names": ["Saw", "Drill"], "objective": "F1", "jobs": [{"name": "A"}, {"name": "B"}]}


class JobLists(MeaningTest):
    def test_plain_meanings_are_read(self):
        rows = [("A", 1, 2), ("B", 5, 2), ("C", 2, 2)]
        csv = "".join("%s,%d,%d\n" % row for row in rows)
        records = [dict(zip(("name", "weight", "due"), row)) for row in rows]
        forms = [header + "\n" + csv for header in ("j,w,d", "JobName,Wt,DueDate", "Job ID,weights,due_time", "id,w_j,d_j",
                                                    "Task,Weighting,Due Date:")]
        forms += [("j,w,d\n" + csv).replace(",", gap) for gap in ("\t", " ", "   ")]
        forms += [records, [{"name": "A", "due": 2.0}, *records[1:]], "\n".join(map(json.dumps, records)),
                  {key: {str(k): row[key] for k, row in enumerate(records)} for key in records[0]},
                  {key: [row[key] for row in records] for key in records[0]},
                  "# Monday\n\n| **Name** | weight | due |\n|:--|--:|---|\n" + "".join("| %s | %d | %d |\n" % r for r in rows) + "\nEnd.\n",
                  "name | weight | due\n--- | --- | ---\n" + csv.replace(",", " | "),
                  "Job  list  due\nname,w,d\n" + csv, "// exported\nname,weight,due\n" + csv, "/* exported\nname,weight,due\n" + csv,
                  "name,weight,due,Room,Comment,priority\nA,1,2,101,x,3\nB,5,2,102,soon,1\nC,2,2,7,,2\n"]
        expected = self.output("solve", self.file("j", "name,weight,due\n" + csv), *TARDY)
        self.assertIn("Objective    2\n", expected)
        for form in forms:
            with self.subTest(form):
                self.assertEqual(self.output("solve", self.file("j", form), *TARDY, "--strict"), expected)

    def test_a_guess_never_refuses_a_list_that_has_its_own_columns(self):
        for cell in ("wide", "", "-1", '"1,000"'):
            self.file("j.csv", f"name,w\nA,3\nB,{cell}\n")
            self.assertEqual(self.warned(["cell B3 (w)", "--ignore-column w"], "solve", "j.csv", *F1)["objective"], "4")
        self.assertEqual(self.plain("solve", self.file("j.csv", "name,d\nA,3\nB,2.3.2026\n"), *F1)["objective"], "4")
        self.warned(["repeated from cell A2"], "solve", self.file("j.csv", "id,weight\n7,1\n7,2\n"), *F1)
        self.warned(["row 4"], "solve", self.file("j.csv", "id,weight\n7,1\n8,2\n,3\n"), *F1)
        self.assert_refused("cell B2 (w)", "solve", self.file("j.csv", "j,w\n1,wide\n"), *F1)

    def test_a_column_that_matters_is_not_dropped_in_silence(self):
        for header, cells, remedy in [("priority", "159", "--column weight=priority"), ("Penalty", "159", "weight=Penalty"),
                                      ("start date", "400", "--ignore-column 'start date'"), ("Arival", "444", "release=Arival"),
                                      ("ProcessingTime", "137", "equally long"), ("duration", "555", "--time-unit 5"),
                                      ("Frist", "999", "--column due=Frist"), ("Qty", "112", "one job"),
                                      ("after", " AB", "any order"), ("Wichtigkeit", "159", "weight=Wichtigkeit"),
                                      ("id", "312", "--column name=id")]:
            with self.subTest(header):
                self.file("j.csv", f"name,{header}\n" + "".join(f"{name},{cell}\n" for name, cell in zip("ABC", cells)))
                self.assertEqual(self.warned([f'"{header}"', remedy], "solve", "j.csv", *F1)["objective"], "8")
                self.plain("solve", "j.csv", *F1, "--ignore-column", header.upper())
        self.file("j.csv", "Job,Saw,Drill,Paint\nA,1,1,0\nB,1,0,1\nC,0,1,1\n")
        self.warned(['"Saw", "Drill", "Paint"', "same machines"], "solve", "j.csv", *F1)
        self.file("j.csv", ",id,name,release,duration,qty\n0,1,A,0,15,1\n1,2,B,0,15,1\n")
        self.plain("solve", "j.csv", *F1, "--time-unit", "15")

    def test_columns_can_be_chosen(self):
        self.file("j.csv", "Patient,Priority,Promised by,weight\nA,1,2,70\nB,5,2,80\nC,9,2,60\n")
        flags = "--column", "weight=priority", "--column", "due=Promised by", "--column=name=Patient"
        self.assertEqual(self.plain("solve", *flags, "j.csv", *TARDY)["objective"], "2")
        self.assertIn("\nC  ", self.output("solve", "j.csv", *TARDY, *flags))
        for flag, value, cause in [("--column", "weight=Prio", 'no "Prio"'), ("--column", "wait=Priority", '"wait"'),
                                   ("--column", "Priority", "weight=Priority"), ("--ignore-column", "wieght", '"wieght"'),
                                   ("--ignore-row", "9", "row 9"), ("--accept", "total", '"totals"')]:
            self.assert_refused(cause, "solve", "j.csv", *F1, flag, value)
        self.assert_refused("--column due=Deadline", "solve", self.file("j.csv", "name,Deadline\nA,2\n"), *TARDY)

    def test_dates(self):
        self.file("j.csv", "name,due\nA,3/2\nB,3/14\nC,3/30\n")
        flags = "solve", "j.csv", "-m", "1", "--objective", "tardiness"
        self.assertEqual(self.warned(["cell B2 (due)", '"3/2"', "date"], *flags)["objective"], "293/70")
        self.plain(*flags, "--accept", "dates")
        self.file("j.csv", "name,due\nA,45/32\nB,1\n")
        self.plain(*flags)
        for date in ("2.3.2026", "2026-03-02", "3/14/26", "14-Mar", "2026-03-02 09:30"):
            self.assert_refused(f'"{date}" is a date', "solve", self.file("j.csv", f"name,due\nA,{date}\n"), *TARDY, *CLOCK)

    def test_summary_rows(self):
        jobs = "name,weight,due\nA,1,2\nB,5,3\n"
        for label in ("Subtotal", "SUMME", "Grand Total:", "Average", "Sous-total", "Итого", "Monday total"):
            with self.subTest(label):
                self.file("j.csv", jobs + label + ",6,5\nC,3,2\n")
                self.warned(["row 4", label, "--ignore-row 4"], "solve", "j.csv", *TARDY)
                self.assertEqual(len(self.plain("solve", "j.csv", *TARDY, "--ignore-row", "4")["completion"]), 3)
        self.assert_refused("a row of totals, add --ignore-row 4", "solve", self.file("j.csv", jobs + "Summe,6,\n"), *TARDY)
        self.warned(["row 5"], "solve", self.file("j.csv", jobs + "C,3,2\nYhteensä,9,7\n"), *TARDY)
        self.plain("solve", self.file("j.csv", jobs + "Total,1,2\n"), *TARDY, "--accept", "totals")
        self.plain("solve", self.file("j.csv", jobs + "Total knee replacement,4,2\nMax,1,3\n"), *TARDY)

    def test_units(self):
        self.file("j.csv", "name,weight,due\nA,1,30\nB,5,45\nC,2,30\n")
        self.warned(["no due date can be missed", "--time-unit"], "solve", "j.csv", *TARDY)
        self.warned(["no due date can be met"], "solve", "j.csv", *TARDY, "--time-unit", "60")
        self.assertEqual(self.plain("solve", "j.csv", *TARDY, "--time-unit", "15")["objective"], "15")
        self.plain("solve", "j.csv", *F1)
        self.warned(["can be missed", "--start"], "solve", self.file("j.csv", "name,due\nA,930\nB,1015\n"), *TARDY)

    def test_a_repeated_machine_is_no_second_station(self):
        flags = "solve", self.file("j.csv", "name\nA\nB\n"), "--machine-names", "Xray,Xray,ECG", "--objective", "F1"
        self.warned(['"Xray" is repeated', "second copy"], *flags)
        self.plain(*flags, "--shop", "parallel")

    def test_every_command_reports_and_check_reads_the_notes_back(self):
        flags = self.file("j.csv", "name,priority\nA,1\nB,5\n"), *F1
        solution = self.warned(["priority"], "solve", *flags, "-o", "saved.json")
        saved = json.loads((self.folder / "saved.json").read_text())
        self.assertEqual((solution["version"], saved["version"], "notes" in saved), (2, 1, False))
        self.assertEqual(self.warned(["priority"], "check", flags[0], self.file("s.json", solution), *F1)["verdict"], "optimal")
        self.warned(["priority"], "export", *flags, "-o", "model.lp")
        for words in (("solve", *flags, "-o", "-"), ("export", *flags)):
            self.assertIn('unitshop: warning: j.csv: the column "priority"', self.start(*words).stderr)


class Clocks(MeaningTest):
    def test_times_of_day_are_minutes_from_the_start(self):
        self.file("j.csv", "name,weight,due\nA,1,9:30\nB,5,2:15 PM\nC,2,09:30:00\nD,3,9:30\u202fa.m.\n")
        flags = *TARDY, *CLOCK
        self.assertEqual(self.plain("solve", "j.csv", *flags, "-o", "s.csv", "--gantt", "c.svg")["objective"], "30")
        self.assertRegex(self.output("solve", "j.csv", *flags), r"\nA +09:\d\d +09:\d\d +10:00 +09:30\n")
        self.assertRegex((self.folder / "s.csv").read_text(), r"\n\d,\d,09:00,09:15,")
        self.assertIn(">09:15<", (self.folder / "c.svg").read_text())
        self.assertEqual(self.plain("check", "j.csv", "s.csv", *flags)["objective"], "30")
        self.assert_refused("cell C2 (due): 09:30 is a time of day, which needs a start: give --start", "solve", "j.csv", *TARDY)
        self.assert_refused("--start", "solve", "j.csv", *TARDY, "--start", "9.30")

    def test_json_has_the_same(self):
        self.file("i.json", {"machines": 1, "objective": "tardiness", "jobs": [{"due": "9:15"}, {"due": "9:20 AM"}],
                             "time_unit": 15, "start": "09:00"})
        self.assertEqual(self.plain("solve", "i.json")["objective"], "10")
        self.assertEqual(self.plain("solve", "i.json", "--start", "8:55")["objective"], "5")
        pieces = [{"job": 1, "machine": 1, "start": "9:00", "end": 15}, {"job": 2, "machine": 1, "start": "09:15"}]
        self.plain("check", "i.json", self.file("s.json", {"schedule": pieces, "completion": ["9:15", "9:30"]}))
        pieces[1]["start"] = "9:10"
        report = self.plain("check", "i.json", self.file("s.json", {"schedule": pieces}), code=1)
        self.assertIn("from 09:10 to 09:15", report["violations"][0]["message"])
        self.assert_refused("not a time of day", "check", "i.json", self.file("s.json", {"completion": ["9:15 p.m.", 1]}))
        self.assert_refused("needs a start", "solve", self.file("i.json", {"jobs": [{"due": "9:15"}]}), *TARDY)

    def test_doubtful_times(self):
        self.file("j.csv", "name,due\nA,23:45\nB,0:15\nC,0:15\n")
        night = self.plain("solve", "j.csv", *TARDY, "--start", "23:30", "--time-unit", "15")
        self.assertEqual(night["objective"], "15")
        self.warned(['("B") is due at 02:15, before the start'], "solve", self.file("j.csv", "name,due\nA,9:30\nB,2:15\n"), *TARDY, *CLOCK)
        self.warned(["cell B2", "that is 09:10"], "solve", self.file("j.csv", "name,due\nA,10\nB,9:30\n"), *TARDY, *CLOCK)


class Schedules(MeaningTest):
    def setUp(self):
        super().setUp()
        self.file("i.json", SHOP)

    def test_ordinary_layouts(self):
        pieces = [("A", "Saw", 0), ("A", "Drill", 1), ("B", "Drill", 0), ("B", "Saw", 1)]
        records = [dict(zip(("job", "machine", "start"), piece)) for piece in pieces]
        for form in ["job,machine,start\n1,1,0\n1,2,1\n2,2,0\n2,1,1\n", "Job,Saw,Drill\nA,0,1\nB,1,0\n",
                     "Patient;Drill;Saw;Done\nB;0;1;2\nA;1;0;2\n", ",M1,Machine 2\n1,0,1\n2,1,0\n", "Job,Done\nB,2\nA,2\n",
                     "DRILL,saw,job\n1,0,a\n0,1,B\n", "```csv\nJob,Saw,Drill\nA,0,1\nB,1,0\n```\n",
                     "| Job | Saw | Drill |\n|---|---|---|\n| A | 0 | 1 |\n| B | 1 | 0 |\n",
                     "Job  Done  Work\nA       2  Saw 0-1, Drill 1-2\nB       2  Drill 0-1, Saw 1-2\n",
                     "Task,Resource,Start,Finish\n" + "".join(f"{j},{m},{t},{t + 1}\n" for j, m, t in pieces),
                     "JobName,Station,Begin,Duration\n" + "".join(f"{j},{m},{t},1\n" for j, m, t in pieces),
                     records, {"schedule": records}]:
            with self.subTest(form):
                report = self.plain("check", "i.json", self.file("s", form))
                self.assertEqual((report["verdict"], report["objective"]), ("optimal", "4"))
        self.plain("check", "i.json", self.file("s", "job,machine,start\nA,1,0\nB,2,0\n"), "--shop", "parallel")
        self.plain("check", "i.json", self.file("s", "Job,Start,Finish\nA,0,1\nB,1,0\n"), "--machine-names", "Start,Finish")
        self.warned(["--column end=Ende_um"], "check", "i.json", self.file("s", "job,machine,start,Ende_um\n1,1,0,2\n"), code=1)
        self.warned(["cell D2 (Done)"], "check", "i.json", self.file("s", "Job,Saw,Drill,Done\nA,0,1,3\nB,1,0,2\n"))
        for form, cause in [("Job,Saw,Dril\nA,0,1\n", 'no machine is called "Dril"'), ("Job,Done\nA,2\n", '("B") has no row'),
                            ("Job,Saw,Drill\nA,0,1\nA,1,0\n", "has a row already"),
                            ({"schedule": [{"job": "a", "machine": 1, "start": 0}]}, 'no job is called "a"; did you mean "A"?')]:
            self.assert_refused(cause, "check", "i.json", self.file("s", form))

    def test_check_reads_what_solve_prints(self):
        names = ["A very long name that a timetable cuts short", "two  spaces", "", "7", "1", "\x1b[31m", "Job", "a, b"]
        self.file("i.json", {"machine_names": ["X, ray", "Done", "2"], "objective": "F2",
                             "jobs": [{"name": name, "weight": 9 + k, "due": 4} for k, name in enumerate(names)]})
        for flags in [(), ("--objective", "F4"), ("--shop", "parallel"), ("--preemption", "any"), ("--machines", "11")]:
            for clock in [(), CLOCK]:
                with self.subTest(flags + clock):
                    words = *flags, *clock, "--accept", "units"
                    printed = self.output("solve", "i.json", *words, *["--full"] * (flags[-1:] in [("any",), ("11",)]))
                    self.assertEqual(self.plain("check", "i.json", self.file("s.txt", printed), *words)["verdict"], "optimal")
        self.file("j.csv", "weight\n" + "1\n" * 60)
        self.assert_refused("--full", "check", "j.csv", self.file("s.txt", self.output("solve", "j.csv", *F1)), *F1)

    def test_ids_are_names(self):
        self.file("j.csv", "Job ID,weight\n3,1\n1,5\n2,9\n")
        self.file("s.csv", "job,machine,start,end\n3,1,2,3\n3,2,3,4\n1,1,0,1\n1,2,1,2\n2,1,1,2\n2,2,0,1\n")
        words = "check", "j.csv", "s.csv", *F1
        self.assertEqual(self.warned(["cell A2 (job)", "--column job_name=job"], *words)["objective"], "32")
        self.assertEqual(self.plain(*words, "--column", "job_name=job")["objective"], "32")
        self.assertEqual(self.plain(*words, "--column", "job_number=job", code=3)["objective"], "48")
        for ids in (("003", "001", "002"), ("3.0", "1.0", "2.0")):
            self.file("j.csv", "id,weight\n%s,1\n%s,5\n%s,9\n" % ids)
            self.assertEqual(self.warned(["read as names"], *words)["objective"], "32")
        # No job has the ID 1, so the plan gives rows.
        self.file("j.csv", "Job ID,weight\n3,1\n4,5\n2,9\n")
        self.assertEqual(self.plain(*words, code=3)["objective"], "48")
        self.file("s.csv", "job,machine,start\n1,1,0\n4,1,1\n2,1,2\n")
        self.assert_refused('cell A4 (job): "2" is ambiguous', *words)
        self.file("j.csv", "ID,name\n101,A\n102,B\n")
        self.file("s.csv", "job,machine,start\n101,1,0\n101,2,1\n102.0,2,0\n102,1,1\n")
        self.warned(["If these are IDs"], *words, code=1)
        self.plain(*words, "--column", "name=ID")

    def test_numbers_from_zero(self):
        rows = [(0, 0, 0), (0, 1, 1), (1, 1, 0), (1, 0, 1)]
        for form in ("job,machine,start\n" + "".join("%d,%d,%d\n" % row for row in rows),
                     {"schedule": [dict(zip(("job", "machine", "start"), row)) for row in rows]}):
            self.warned(["numbered from 0", "count from 1", "--from-zero"], "check", "i.json", self.file("s", form), code=1)
            self.assertEqual(self.plain("check", "i.json", "s", "--from-zero")["verdict"], "optimal")

    def test_rounded_numbers(self):
        self.file("s.csv", "job,machine,start,end\n1,1,0,0.9999999996\n1,2,1,2\n2,2,0,1\n2,1,1,2.0000001\n")
        report = self.warned(["cell D2 (end): 0.9999999996 is within 4e-10 of 1", "--snap"], "check", "i.json", "s.csv", code=1)
        self.assertIn("processed for 0.9999999996 on", report["violations"][0]["message"])
        self.assertIn("cost 4.0000001 as typed, and 4 as", self.answer("check", "i.json", "s.csv", "--snap", "--strict")["notes"][0])
        self.file("s.json", '{"completion": [2, 2], "objective": 4.000000000000001}')
        report = self.warned(["objective: 4.000000000000001 is within 1e-15"], "check", "i.json", "s.json", code=1)
        self.assertIn("objective 4.000000000000001,", report["violations"][0]["message"])
        self.assertEqual(self.answer("check", "i.json", "s.json", "--snap")["verdict"], "optimal")
        self.file("s.json", '{"completion": [2.33333333, 2.00001]}')
        self.assertEqual(self.answer("check", "i.json", "s.json", "--snap", code=3)["objective"], "1300003/300000")

    def test_a_table_in_a_comment_is_not_read(self):
        table = "job;machine;start;end;note\n1;1;0;1;\n1;2;1;2;"
        for text in (f"/*\n{table}*/ ", "".join(f"// ;{line}\n" for line in table.split("\n")), f"/*\n{table}" + " " * 70_000 + "*/"):
            self.assert_refused("a comment", "check", "i.json", self.file("s.json", text + '{"completion": [2, 2]}'))


class Output(MeaningTest):
    def test_messages_name_the_cause(self):
        self.file("i.json", SHOP)
        twice = self.file("s.csv", "job,machine,start\n1,1,0\n1,1,0\n1,2,1\n2,2,0\n2,1,1\n")
        self.assertIn("twice from 0 to 1: a row is repeated", self.output("check", "i.json", twice, code=1))
        self.assert_refused('does not take "alpha"', "solve", "i.json", "--alpha", "2")
        self.assert_refused("save the sheet as CSV", "solve", self.file("j.xls", '<?xml version="1.0"?>\n<Workbook>'), *F1)

    def test_a_name_may_not_promise_another_format(self):
        self.file("i.json", SHOP)
        for words in [("solve", "i.json", "-o", "plan.XLSX"), ("solve", "i.json", "--gantt", "plan.png"),
                      ("solve", "i.json", "-o", "plan.svg"), ("check", "i.json", "i.json", "--gantt", "plan.csv"),
                      ("export", "i.json", "-o", "plan.csv"), ("generate", "-n", "2", "-m", "2", "-o", "plan.csv")]:
            self.assert_refused(words[-2].replace("-o", "--output"), *words)
        self.assertEqual(list(self.folder.glob("plan.*")), [])
        self.output("solve", "i.json", "-o", "plan.txt", "--gantt", "chart")

    def test_pieces_and_charts(self):
        words = self.file("j.csv", "name,weight,due\nA,3,2\nB,3,2\nC,2,3\n"), "-m", "2", "--objective", "F2", "--gantt", "c.svg"
        printed = self.output("solve", *words, "--preemption", "any")
        self.assertIn(" 1 to 8/5", printed)
        self.assertNotRegex(printed, r"\d-\d")
        chart = (self.folder / "c.svg").read_text()
        self.assertIn("Objective: squared-completion = 276/5. Status: optimal.", chart)
        self.assertNotIn("late", chart)
        self.output("check", words[0], self.file("s.csv", "job,M1,M2\nA,2,3\nB,0,1\nC,1,0\n"), *words[1:], code=3)
        self.assertIn("= 68, lower bound 56. Verdict: suboptimal.", (self.folder / "c.svg").read_text())

    def test_names_cannot_reorder_or_colour_any_output(self):
        hazards = "\x1b\x7f\x9b\u061c\u200f\u2028\u202e\u2066"
        self.file("i.json", {"machine_names": [hazards], "objective": "F1", "jobs": [{"name": "a" + hazards}, {}]})
        outputs = [self.output("solve", "i.json", "-o", "s.csv", "--gantt", "c.svg", "--full")]
        outputs += [(self.folder / name).read_text() for name in ("s.csv", "c.svg")]
        self.plain("check", "i.json", "s.csv")
        clash = self.file("s.csv", "job,machine,start\n1,1,0\n2,1,0\n")
        outputs += [self.output("check", "i.json", clash, *more, code=1) for more in ((), ("--json",))]
        outputs += [self.output("generate", "-n", "1", "--machine-names", hazards)]
        for output in outputs:
            self.assertIn("\\u202e", output)
            self.assertFalse(set(hazards) & set(output))


class Points(MeaningTest):
    def test_a_vector_comes_from_a_file_too(self):
        expected = self.answer("point", "-m", "2", "2", "12/5", "9")
        self.assertEqual(self.answer("point", "-m", "2", "-", input="2 12/5 9"), expected)
        for form in ("2\n2.4\r\n9\n", "2,2.4,9\n", [2, "12/5", 9], {"completion": [2, 2.4, 9]}, "job;completion\nA;2\nB;2,4\nC;9\n"):
            self.assertEqual(self.plain("point", "-m", "2", self.file("1.txt", form)), expected)
        self.assertFalse(self.warned(["time 1: 1.9999999996"], "point", "-m", "2", self.file("t", "1.9999999996 2"))["feasible"])
        self.assertTrue(self.answer("point", "-m", "2", "t", "--snap")["feasible"])
        for form, cause in [("1,2\n2,4\n", "what the commas part"), ("2\nx\n", "t:2: time 2"), ("2,,3", "missing"), ("[]", "no times")]:
            self.assert_refused(cause, "point", "-m", "2", self.file("t", form))


if __name__ == "__main__":
    unittest.main()
