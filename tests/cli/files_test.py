"""Files as people save them, and files that must be refused."""

import subprocess
import unittest

from harness import THREE_JOBS, CommandTest

FLAGS = "--machines", "2", "--objective", "tardiness"
JOBS = "name,weight,due\nZoë,2.5,2\nBo,1.125,2\nAl €,4,3\n"


class JobLists(CommandTest):
    def test_every_form_gives_the_same_result(self) -> None:
        expected = self.output("solve", self.file("jobs.csv", JOBS), *FLAGS)
        self.assertIn("9/8 (1.125)", expected)
        tabs = JOBS.replace(",", "\t")
        forms: list[str | bytes] = [JOBS.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")]
        forms += [
            tabs, tabs.replace(".", ","), JOBS.replace(",", ";").replace(".", ","), "sep=:\n" + JOBS.replace(",", ":"),
            JOBS.replace("\n", "\r\n"), JOBS.replace("\n", "\r"), JOBS.rstrip(), JOBS.replace("\n", "\n,,\n \n"),
            JOBS.replace("\n", ",\n"), JOBS.replace(",", " ,\u00a0"), "[Draft] Monday, \"early\"\nName,Plan\n\n" + JOBS,
            '"Due date", "Notes,\nif any", "WEIGHT", Job\n2,"a ""b""\nc","2,5",Zoë\n2,,9/8,"Bo"\n3e0,,4.0,Al €\n',
        ]
        for form in forms:
            with self.subTest(form):
                self.assertEqual(self.output("solve", self.file("jobs.csv", form), *FLAGS), expected)

    def test_what_is_assumed_is_said(self) -> None:
        notes = self.start("solve", self.file("j.csv", "Plan\nname,due,room\né,1,2\n".encode("cp1252")), *FLAGS).stderr
        for note in ("Windows-1252", "line 2 is the header", 'ignored columns: "room"'):
            self.assertIn(note, notes)

    def test_doubt_is_refused_by_cell(self) -> None:
        cases: list[tuple[str | bytes, str]] = [
            ('weight,due\n"1,000",2\n', 'j.csv:2: cell A2 (weight): "1,000" is ambiguous'),
            ("weight;due\n1;2\n1,000;2\n", 'cell A3 (weight): "1,000" is ambiguous'),
            ("weight;due\n1.000;2\n", '"1.000" is ambiguous'),
            ("weight\tdue\n1.000\t2,5\n", '"1.000" is ambiguous'),
            ("weight;due\n1.000,5;2\n", "without thousands separators"),
            ("weight;due\n1 200;2\n", "without thousands separators"),
            ("weight,due\n1,000,2\n", 'cell C2: "2" is beyond'),
            ("name,wieght,due\na,1,2\n", 'cell B1: unknown column "wieght"; did you mean "weight"'),
            ("wieght\tdeu\n1\t2\n", 'did you mean "weight"'),
            ("Weight (kg),due\n1,2\n", 'did you mean "weight"'),
            ("weight,due,Weight\n1,2,3\n", "also in cell A1"),
            ("name,weight,due\na,,2\n", "cell B2 (weight): it is empty"),
            ("name,weight,due\na,1\n", "cell C2 (due): it is empty"),
            ("name,weight,due\na,-1,2\n", "cell B2 (weight): the weight is -1"),
            ('name,due\n"a\nb",1\nc,#N/A\n', 'j.csv:4: cell B3 (due): "#N/A" is not a number'),
            ("name,due\na,1\n\na ,2\n", 'cell A4 (name): the name "a" is repeated from cell A2'),
            (JOBS + "Total,7.625,7\n", "row 5: it looks like a row of totals"),
            (JOBS + ",7.625,7\n", "row of totals"),
            ('name,due\n"a,1\nb,2\n', "cell A2 (name): its opening quote is never closed"),
            ('name,due\na,"1"2\n', "text follows the closing quote"),
            ("name,weight\na,1\n", 'needs a "due" column'),
            ("name,due\n", "no jobs"),
            ("a,1,2\nb,3,4\n", "a job list with a header"),
            (b"", "it is empty"),
            (b"PK\3\4", "save the sheet as CSV"),
            (JOBS.encode() + b"\xe9,1,1\n", "is not UTF-8, though other text in it is"),
            (b"name,due\n\xe9,1\n\xc3\xa9e,1\n", "byte 10 is not UTF-8"),
            ("Name,Plan\nname,wieght\na,1\n", 'j.csv:2: cell B2: unknown column "wieght"'),
        ]
        for content, cause in cases:
            with self.subTest(content):
                self.assert_refused(cause, "solve", self.file("j.csv", content), *FLAGS)
        self.assert_refused("--machines", "solve", self.file("j.csv", JOBS), "--objective", "F1")
        self.assert_refused("--objective", "solve", "j.csv", "--machines", "2")


class Schedules(CommandTest):
    def instance(self, *names: str) -> str:
        jobs = [{"name": name, "weight": 2 - index} for index, name in enumerate(names)]
        return self.file("i.json", {"machine_names": ["Saw"], "objective": "F1", "jobs": jobs})

    def test_jobs_go_by_number_or_by_name(self) -> None:
        for names, table in [(("a", "b"), "Plan\nEnd;Start;Machine;Job\n1,0;0;Saw;a\n2;1;1;2\n"),
                             (("a", "b"), "sep=,\njob,machine,start,end\na,1,0,1\nb,1,1,2\n"),
                             (("a", "b"), "Plan = Monday\njob,machine,start,end\na,1,0,1\nb,1,1,2\n"),
                             (("=a", ""), "job,machine,start,end\n'=a,M1,0,1\nJ2,1,1,2\n"),
                             (("101", "102"), "job,machine,start,end\n101,1,0,1\n102,1,1,2\n"),
                             (("2", "1"), "job_name,machine,start,end\n2,1,0,1\n1,1,1,2\n"),
                             (("2", "1"), "job_number,machine,start,end\n1,1,0,1\n2,1,1,2\n")]:
            self.assertEqual(self.answer("check", self.instance(*names), self.file("s.csv", table))["objective"], "4")
        stranger = self.file("s.csv", "job,machine,start,end\n7,1,0,1\n")
        self.assertEqual(self.answer("check", "i.json", stranger, code=1)["violations"][0]["rule"], "unknown-job")

    def test_doubt_is_refused_by_cell(self) -> None:
        for names, table, cause in [(("a", "a"), "job,machine,start,end\na,1,0,1\n", "several jobs have this name"),
                                    (("a", "b"), "job,machine,start,end\na,Sew,0,1\n", 'no machine is called "Sew"'),
                                    (("a", "b"), "job,machine,start,end,job_name\n1,1,0,1,b\n2,1,1,2,b\n", "do not go together"),
                                    (("é", "b"), "job,machine,start,end\ne\u0301,1,0,1\n", "accents stored apart"),
                                    (("a", "b"), "job,machine,end\n1,1,1\n", 'no "start" column')]:
            self.assert_refused(cause, "check", self.instance(*names), self.file("s.csv", table))

    def test_names_cannot_become_formulas(self) -> None:
        self.output("solve", self.instance("=SUM(A1,B1)", " @x"), "-o", "s.csv")
        self.assertEqual(sorted((self.folder / "s.csv").read_text().splitlines()[1:]),
                         ["1,1,0,1,\"'=SUM(A1,B1)\",Saw", "2,1,1,2,' @x,Saw"])


class Matrices(CommandTest):
    def test_equal_times_set_the_clock(self) -> None:
        times = "5 5 \n5 5\n5 5\n"
        for text in ("3 2\n" + times, "# comment\n15 *15\n3 2\n" + times, "15 15\n3\t2\n" + times,
                     f"jobs, machines, seed :\n 3 2 7 7 15 15\nTimes\n{times}Machines\n1 2\n2 1\n1 2\n15\n"):
            solution = self.answer("solve", self.file("m.txt", text), "--objective", "F2", "-o", "s.csv")
            self.assertEqual((solution["objective"], sorted(solution["completion"])), ("550", ["10", "15", "15"]))
            self.assertEqual(self.answer("check", "m.txt", "s.csv", "--objective", "F2")["objective"], "550")

    def test_refusals(self) -> None:
        for text, cause in [("2 2\n5 5\n5 6\n", "m.txt:3: job 2 has the time 6"), ("1 2\n5 6\n", "is 5; unitshop needs all times equal"),
                            ("1 2\n1 0\n", "no job may skip a machine"),
                            ("3 2\n5 5\n", "the file ends"), ("1 2\n5 5\n5 5\n", "more numbers follow"),
                            ("2 3\n5 5 5\n5\n", "job 2 has 1 times"), ("1 2\n0 0\n", "must be positive"),
                            ("1 2 0 0\n5 5\n1 1\n", "each of the 2 machines once"), ("1 1000000000\n", "limit of 100000")]:
            self.assert_refused(cause, "solve", self.file("m.txt", text), "--objective", "F1")


class Json(CommandTest):
    def test_numbers_keep_their_digits(self) -> None:
        for weight, value in [("1e400", "1" + "0" * 400), ("0.1", "1/10"), ("9007199254740993", "9007199254740993")]:
            text = '{"machines": 1, "objective": "F1", "jobs": [{"weight": %s}]}' % weight
            self.assertEqual(self.answer("solve", "-", input=text)["objective"], value)

    def test_bad_instances(self) -> None:
        for text, cause in [
            ('{"jobs": [{},\r\n {"name": "é", "wieght": 1}]}', 'i.json:2:16: jobs, item 2: unknown key "wieght"; did you mean "weight"?'),
            ('{"machines": 1, "machines": 2}', 'duplicate key "machines"'),
            ('{"version": 4}', "reads only version 1 to 3"),
            ('{"machines": 2}', '"jobs" is missing'),
            ('{"machines": 2.5}', "whole number"),
            ('{"jobs": [{},]}', 'expected an object, but found "]"'),
            ('{"jobs": [{}]} x', "expected the end of the file"),
            ('{"jobs": [{"weight": 3/2', "needs quotes"),
            ('{"jobs": [{"weight": NaN', "not a number"),
            ('{"jobs": [{"name": "a', "not closed"),
            ('{"jobs": [{"name": "\\ud800"', "surrogate"),
            ('{"jobs": [{"name": "C:\\dir"', "unknown escape"),
            ('{"objective": {"points": [[1, 2, 3]]', "expected [x, y]"),
            ('{"machines": 1e9999999999}', "past the limit of 10000"),
            ('{"machines": 1000000000}', "limit of 100000"),
            ('{"machines": 1' + "0" * 10_000, "the limit for a number"),
            ('{"objective": {"coefficients": [' + "1," * 200, "degree is past the limit of 100"),
            ("[" * 1_000_000, "nested past the limit"),
        ]:
            with self.subTest(cause):
                self.assert_refused(cause, "solve", self.file("i.json", text))

    def test_bad_solutions(self) -> None:
        self.file("i.json", THREE_JOBS)
        for solution, cause in [({"status": "optimal"}, 'needs a "schedule" or "completion"'),
                                ({"schedule": [{"job": 1, "machine": 1, "end": 1}]}, 'item 1: "start" is missing'),
                                ({"completion": [2, 2, "1e10001"]}, "past the limit of 10000"),
                                ({"certificate": {"kind": "blocks"}}, 'did you mean "block"'),
                                ({"certificate": {"kind": "block", "prices": []}}, 'does not take "prices"'),
                                ({"certificate": {"nodes": [{"split": "count", "job": 1, "at_most": 1}]}}, 'has "time"'),
                                ({"certificate": {"nodes": [{"load": [], "sorted": []}]}}, "a leaf has either"),
                                ({"certificate": {"kind": "load-tree", "nodes": [{"prices": []}]}}, "other kind of tree")]:
            self.assert_refused(cause, "check", "i.json", self.file("s.json", solution))

    def test_endless_input_ends(self) -> None:
        self.assert_refused("not text", "solve", "/dev/zero")
        for start, filler in [("", ""), ("", "y"), ('{"jobs": [{"name": "', "x"), ("name\n", ""), ("1 1\n", "#")]:
            script = 'printf %s "$0"; yes "$1"' + (" | tr -d '\\n'" if filler == "x" else "")
            with subprocess.Popen(["sh", "-c", script, start, filler], stdout=subprocess.PIPE) as source:
                self.assert_refused("standard input", "solve", "-", stdin=source.stdout)


if __name__ == "__main__":
    unittest.main()
