"""Workbooks: those that LibreOffice and openpyxl wrote (see workbooks/make.py), and ones that neither would write."""

import io
import struct
import unittest
import zipfile
from pathlib import Path

from harness import CommandTest

BOOKS = Path(__file__).resolve().parent / "workbooks"
DAY = "-m", "1", "--objective", "F1", "--start", "9:00", "--time-unit", "20", "--strict"
SAME_DAY = """name,weight,release,deadline,unavailable
Zoë & Al,0.3,9:20,25:00,10:00-10:20; 11:00-11:20
007,2,9:40,13:40,
Bo,1.5,9:40,24:00,
"""
LIMIT = 64 << 20


def links(*targets):
    return "<Relationships>%s</Relationships>" % "".join(
        f'<Relationship Id="{k}" Type="x/{kind}" Target="{part}"/>' for k, (kind, part) in enumerate(targets))


def workbook(*sheets, strings="", formats=()):
    """Each sheet is the XML inside <worksheet>. A cell's style k has the k-th of `formats`, counting from 1."""
    tabs = "".join(f'<sheet name="Day {k + 1}" r:id="{k}"/>' for k in range(len(sheets)))
    codes = "".join(f'<numFmt numFmtId="{200 + k}" formatCode="{code}"/>' for k, code in enumerate(formats))
    styles = "".join(f'<xf numFmtId="{200 + k}"/>' for k in range(len(formats)))
    parts = {"_rels/.rels": links(("officeDocument", "xl/book.xml")),
             "xl/book.xml": f"<workbook><sheets>{tabs}</sheets></workbook>",
             "xl/_rels/book.xml.rels": links(*[("worksheet", f"/xl/{k}.xml") for k in range(len(sheets))],
                                             ("sharedStrings", "strings.xml"), ("styles", "../xl/styles.xml")),
             "xl/strings.xml": f"<sst>{strings}</sst>",
             "xl/styles.xml": f"<styleSheet><numFmts>{codes}</numFmts><cellXfs><xf/>{styles}</cellXfs></styleSheet>"}
    return archive(parts | {f"xl/{k}.xml": f"<worksheet>{sheet}</worksheet>" for k, sheet in enumerate(sheets)})


def archive(parts):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as packed:
        for name, text in parts.items():
            packed.writestr(name, text)
    return file.getvalue()


def rows(*lines):
    """A cell is XML if it starts with <, and an inline string if not."""
    cell = lambda text: text if text.startswith("<") else f'<c t="inlineStr"><is><t>{text}</t></is></c>'
    return "<sheetData>%s</sheetData>" % "".join("<row>%s</row>" % "".join(map(cell, line)) for line in lines)


class Workbooks(CommandTest):
    def test_a_workbook_is_read_as_its_csv_is(self):
        expected = self.output("solve", self.file("day.csv", SAME_DAY), *DAY)
        for name in ("libreoffice", "openpyxl", "openpyxl-1904"):
            with self.subTest(name):
                book = str(BOOKS / f"{name}.xlsx")
                self.assertEqual(self.output("solve", book, *DAY), expected)
                self.assertEqual(self.answer("check", book, book, *DAY)["objective"], "252")
                self.assertEqual(self.answer("check", "day.csv", book, *DAY, "--sheet", "plan")["objective"], "252")
                self.assert_refused(f'{name}.xlsx, sheet "Last year": cell B2 (Due): "2025-03-15" is a date',
                                    "solve", book, "-m", "1", "--objective", "F4", "--sheet", "Last year")
        with open(BOOKS / "libreoffice.xlsx", "rb") as book:
            self.assertEqual(self.output("solve", "-", *DAY, stdin=book), expected)
        self.assert_refused("cell B5 (Weight): it is a formula without a stored value", "solve", str(BOOKS / "uncalculated.xlsx"), *DAY)

    def test_choosing_a_sheet(self):
        self.file("b.xlsx", workbook(rows(["name"], ["A"]), rows(["name"], ["A"], ["B"])))
        self.assert_refused("add --sheet 'Day 1' or --sheet 'Day 2'", "solve", "b.xlsx", *DAY)
        self.assertEqual(len(self.answer("solve", "b.xlsx", *DAY, "--sheet", "Day 2")["completion"]), 2)
        self.assert_refused('no sheet "Day 3", only "Day 1", "Day 2"', "solve", "b.xlsx", *DAY, "--sheet", "Day 3")
        self.assert_refused("no workbook", "solve", self.file("j.csv", "name\nA\n"), *DAY, "--sheet", "Day 1")
        plan = rows(["job", "machine", "start"], ["A", "1", "0"])
        self.file("b.xlsx", workbook(rows(["name"], ["A"]), plan, plan))
        self.assert_refused("or --sheet 'Day 1' --sheet 'Day 3'", "check", "b.xlsx", "b.xlsx", *DAY)
        self.output("check", "b.xlsx", "b.xlsx", *DAY, "--sheet", "Day 1", "--sheet", "Day 3")
        self.assertTrue(self.answer("point", "-m", "1", self.file("t.xlsx", workbook(rows(["completion"], ["1"], ["2"]))))["feasible"])

    def test_each_kind_of_cell_becomes_what_a_person_would_type(self):
        formats = "h:mm", "[$-409]h:mm\\ AM/PM;@", "[h]:mm", "d-mmm", "0.00", "0 &quot;days&quot;", "[Red]0.0%", "m/d/yy h:mm"
        number = lambda style, value: f'<c s="{style}"><v>{value}</v></c>'
        cells = {"09:30": number(1, "0.39583333333333331"), "14:15:30": number(2, "0.594097222222222"), "49:00": number(3, "2.0416666666666665"),
                 "2026-01-03": number(4, 46025), "1900-02-28": number(4, 59), "9.30": number(5, "9.3000000000000007"), "9.125": number(5, 9.125),
                 "4": number(6, 4), "0.25": number(7, "2.5E-1"), "2026-01-03 12:00": number(8, 46025.5), "2026-01-04 06:00": number(1, 46026.25),
                 "########": number(1, -0.5), "1.1": number(0, "1.1000000000000001"), "9007199254740993": number(99, 9007199254740993),
                 "TRUE": '<c t="b"><v>1</v></c>', "#N/A": '<c t="e"><f>NA()</f><v>#N/A</v></c>', "two runs_x0041_": '<c t="s"><v>0</v></c>',
                 "a prefix": '<x:c t="str"><x:f>A1</x:f><x:v>a prefix</x:v></x:c>'}
        runs = '<si><r><t>two</t></r><r><t xml:space="preserve"> </t></r><r><t>runs_x005F_x0041_</t></r><rPh><t>no</t></rPh></si>'
        self.file("b.xlsx", workbook(rows(["name"], *[[cell] for cell in cells.values()]), strings=runs, formats=formats))
        self.output("solve", "b.xlsx", *DAY, "--accept", "rows", "-o", "plan.csv")
        self.assertCountEqual([line.split(",")[4] for line in (self.folder / "plan.csv").read_text().splitlines()[1:]], cells)

    def test_a_formula_may_give_empty_text_but_not_nothing(self):
        book = lambda value: self.file("b.xlsx", workbook(rows(["name", "away"], ["A", f'<c t="str"><f>C2</f>{value}</c>'])))
        self.output("solve", book("<v></v>"), *DAY)
        self.assert_refused("cell B2 (away): it is a formula without a stored value", "solve", book(""), *DAY)

    def test_bad_workbooks_are_refused_with_the_cause(self):
        jobs = rows(["name", "weight"], ["A", "1"], ["", "2"])
        merged = lambda *ranges: "<mergeCells>%s</mergeCells>" % "".join(f'<mergeCell ref="{cells}"/>' for cells in ranges)
        for content, cause in [(workbook(jobs)[:-30], "damaged or cut short"), (archive({"content.xml": "<a/>"}), "no .xlsx workbook"),
                               (workbook("<sheetData>"), '"xl/0.xml" is not XML'), (workbook(rows(["1"], ["2"])), "no header"),
                               (workbook(rows(['<c t="s"><v>5</v></c>'])), 'the string "5", which is missing'),
                               (workbook(rows(['<c r="XFE1"/>'])), '"XFE1" is not the address'),
                               (workbook(rows(["a", '<c r="A1"><v>1</v></c>'])), "out of order"),
                               (workbook(jobs + merged("A2:A3", "A2:A4")), "overlap"),
                               (workbook(jobs + merged("A2:A3")), "cell B3 (weight): it differs from cell B2")]:
            with self.subTest(cause):
                self.assert_refused(cause, "solve", self.file("b.xlsx", content), *DAY)

    def test_a_small_file_cannot_unpack_without_limit(self):
        bomb = workbook(" " * LIMIT)
        understated = bomb.replace(struct.pack("<I", LIMIT + len("<worksheet></worksheet>")), struct.pack("<I", 100))
        self.assertNotEqual(bomb, understated)
        shared = workbook(rows(*[['<c t="s"><v>0</v></c>']] * 70), strings="<si><t>%s</t></si>" % ("x" * (1 << 20)))
        far = workbook("<sheetData>%s</sheetData>" % "".join(f'<row><c r="XFD{k}" t="b"><v>1</v></c></row>' for k in range(1, 5000)))
        tall = workbook(rows(["x" * 30_000]) + '<mergeCells><mergeCell ref="A1:A1048576"/></mergeCells>')
        for content in (bomb, understated, shared, far, tall):
            self.assert_refused(f"past the limit of {LIMIT} bytes", "solve", self.file("b.xlsx", content), *DAY)


if __name__ == "__main__":
    unittest.main()
