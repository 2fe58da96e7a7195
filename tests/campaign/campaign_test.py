"""The campaign's shards, resuming and report. The argument is the command, beside which the campaign is built."""

import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

COMMAND = Path(sys.argv.pop(1))
CAMPAIGN = COMMAND.parent / "tests/campaign"


class CampaignTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def campaign(self, out, *words, code=0):
        done = subprocess.run([CAMPAIGN, *words, "--out", self.folder / out], capture_output=True, text=True)
        self.assertEqual(done.returncode, code, done.stderr)
        return done.stdout + done.stderr

    def test_shards_and_resumed_runs_add_up_to_one_run(self):
        whole = self.campaign("whole", "60")
        self.assertIn("60 of 60 cases, 0 faults", whole)
        self.assertIn("method: load-search", whole)
        self.campaign("parts", "20", "--shard", "1/2")
        self.assertIn("10 of 60 cases", self.campaign("parts", "60", "--report", code=4))
        self.campaign("parts", "60", "--shard", "2/2")
        self.campaign("parts", "60", "--shard", "1/2")
        self.assertEqual(self.campaign("parts", "60", "--report"), whole)
        self.assertNotEqual(self.campaign("whole", "60", "--seed", "1"), whole)

    def test_every_method_is_reached(self):
        report = self.campaign("out", "300")
        refusal = subprocess.run([COMMAND, "solve", "-", "--method", "?"], input="", capture_output=True, text=True)
        methods = re.split(", | or ", refusal.stderr.strip().partition("; use ")[2])
        self.assertIn("recursion", methods)
        self.assertCountEqual(re.findall(r"method: (\S+)", report), methods)
        self.assertIn("restated: breaks", report)

    def test_no_case_is_counted_twice(self):
        self.campaign("out", "4", "--shard", "1/2")
        self.assertIn("another number of shards", self.campaign("out", "4", "--shard", "1/3", code=2))

    def test_a_recorded_fault_fails_the_report(self):
        self.campaign("out", "2")
        tally = next((self.folder / "out").glob("*.tally"))
        tally.write_text(tally.read_text() + "1 faults\n")
        self.assertIn("1 faults", self.campaign("out", "2", "--report", code=1))

    def test_bad_usage(self):
        for words in (["0"], ["ten"], ["5", "--shard", "3/2"], ["5", "--shard", "3"], ["5", "--sahrd"]):
            self.assertIn("usage", self.campaign("out", *words, code=2))


unittest.main()
