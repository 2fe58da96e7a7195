"""Gives the extracted checker each kind of list at ten times the length at which it could overflow the stack.

A frame takes at least 16 bytes. The stack is made small, so that such lists are quick to check. The argument is the path
of unitshop-verify.
"""

import json
import resource
import subprocess
import sys
import tempfile
import unittest
from collections.abc import Iterable
from pathlib import Path
from typing import Any

VERIFIER = sys.argv.pop(1)
STACK_BYTES = 64 << 10
N = 10 * STACK_BYTES // 16
NUMBERS = list(range(1, N + 1))
ONES = [[k, 1] for k in NUMBERS]
SHUFFLED = [k * 7919 % N + 1 for k in range(N)]
# N jobs on one machine, and one job on N machines, each with its best answer.
ROW = {"machines": 1, "objective": "F1", "jobs": [{}] * N}
IN_TURN = {"completion": NUMBERS}
WIDE = {"machines": N, "shop": "parallel", "preemption": "integer", "objective": "F1", "jobs": [{}]}
AT_ONCE = {"schedule": [{"job": 1, "machine": 1, "start": 0, "end": N}]}
ONE_JOB = {"machines": 1, "objective": "F1", "jobs": [{}]}
AT_ONE = {"completion": [1]}
TWO_JOBS = ONE_JOB | {"preemption": "any", "jobs": [{}, {}]}
FIRST = {"kind": "block", "order": [1]}

Json = dict[str, Any]


def limit_stack() -> None:
    resource.setrlimit(resource.RLIMIT_STACK, (STACK_BYTES, STACK_BYTES))


class LongLists(unittest.TestCase):
    def output(self, instance: bytes | None, solution: bytes, *flags: str) -> str:
        with tempfile.TemporaryDirectory() as folder:
            files = [Path(folder, "solution.json")]
            files[0].write_bytes(solution)
            if instance is not None:
                files.insert(0, Path(folder, "instance.json"))
                files[0].write_bytes(instance)
            done = subprocess.run([VERIFIER, *flags, *files], capture_output=True, text=True, env={"LANG": "C"},
                                  preexec_fn=limit_stack, timeout=300, check=False)
        self.assertEqual((done.stderr, done.returncode in (0, 4)), ("", True), done.stdout[-200:])
        return done.stdout

    def bounds(self, instance: Json, answer: Json, certificate: Json, *flags: str) -> None:
        """The answer must be feasible and the certificate give a bound, so no list was left unread."""
        with self.subTest(str(certificate)[:100], objective=str(instance["objective"])[:40]):
            files = (json.dumps(file).encode() for file in (instance, answer | {"certificate": certificate}))
            report = json.loads(self.output(next(files), next(files), *flags).splitlines()[-1])
            self.assertIsNotNone(report["lower_bound"])

    def test_text(self) -> None:
        name = "é\n" * N
        solution = {"schedule": [{"job": name, "machine": 1, "start": "0" * N + "/7"}], "notes": ["a"] * N}
        for encoding, marks in (("utf-8", N), ("utf-16-be", 0), ("utf-32-le", 1), ("cp1252", 0)):
            with self.subTest(encoding):
                texts = ["\ufeff" * marks + json.dumps(file, ensure_ascii=False) + " " * N
                         for file in (ONE_JOB | {"jobs": [{"name": name}]}, solution)]
                self.assertIn('"objective": "1"', self.output(texts[0].encode(encoding), texts[1].encode()))
                self.assertIn('"objective": "1"', self.output(texts[0].encode(), texts[1].encode(encoding)))

    def test_schedules(self) -> None:
        named = ROW | {"jobs": [{"name": f"J{k}"} for k in NUMBERS]}
        pieces = [{"job": f"J{k}", "machine": 1, "start": k - 1} for k in SHUFFLED]
        self.bounds(named, IN_TURN | {"schedule": pieces}, {"kind": "block", "order": NUMBERS}, "--show")
        rooms = ONE_JOB | {"machines": N, "machine_names": [f"M{k}" for k in NUMBERS]}
        self.bounds(rooms, {"schedule": [{"job": 1, "machine": f"M{k}", "start": k - 1} for k in SHUFFLED]}, FIRST)
        slices = [{"job": 1, "machine": 1, "start": f"{k - 1}/{N}", "end": f"{k}/{N}"} for k in SHUFFLED]
        self.bounds(ONE_JOB | {"preemption": "any"}, {"schedule": slices}, FIRST)

    def test_costs(self) -> None:
        curve = {"breakpoints": NUMBERS, "pieces": [[0, 1, 0]] * (N + 1)}
        certificates: list[Json] = [FIRST, {"kind": "windows", "order": [1], "anchors": [1]},
                                    {"kind": "load-tree", "unit": 1, "nodes": [{}]}]
        for objective in ({"type": "piecewise-linear", "points": [[k, k] for k in NUMBERS]},
                          {"type": "custom", "curves": [curve]}):
            for certificate in certificates:
                self.bounds(ONE_JOB | {"objective": objective}, AT_ONE, certificate, "--show")
        each = {"type": "custom", "curves": [{"pieces": [[0, 1, 0]]}] * N}
        self.bounds(ROW | {"objective": each}, IN_TURN, {"kind": "block", "order": NUMBERS})

    def test_certificates_without_a_tree(self) -> None:
        windows = {"kind": "windows", "order": NUMBERS, "anchors": NUMBERS, "multipliers": [0] * (N - 1)}
        self.bounds(ROW, IN_TURN, windows)
        self.bounds(ROW | {"shop": "parallel"}, IN_TURN, {"kind": "assignment", "prices": [0] * N})
        self.bounds(ROW | {"objective": {"type": "discounted", "rate": "1e-4"}}, IN_TURN, {"kind": "block", "order": NUMBERS})
        late = {"objective": {"type": "exponential-lateness", "alpha": "1e-4"}, "jobs": [{"due": 0}] * N}
        self.bounds(ROW | late, IN_TURN, windows)
        terms = [[k % 2 * 2 - 1, k // 2] for k in range(N)]
        self.bounds(TWO_JOBS, {"completion": [1, 2]}, windows | {"order": [1, 2], "anchors": [1, 2], "multipliers": [terms]})

    def test_load_trees(self) -> None:
        same = [[1, 1]] * N
        leaf = dict.fromkeys(("load", "most", "least"), same)
        self.bounds(ONE_JOB, AT_ONE, {"kind": "load-tree", "nodes": [leaf]})
        cuts = [dict.fromkeys(("load", "pace", "shifts"), same), *[{}] * N, {"cuts": ONES}]
        self.bounds(ONE_JOB, AT_ONE, {"kind": "load-tree", "cuts": cuts, "nodes": [leaf | {"pace": same, "cuts": ONES}]})
        # On N machines, a share of the load rule changes N times.
        cut = {"load": [[0, 1], [1, "1/2"]]}
        self.bounds(WIDE, AT_ONCE, {"kind": "load-tree", "cuts": [cut], "nodes": [{"load": [[1, 1]], "cuts": [[1, 1]]}]})
        # Jobs are grouped by comparing their shares of every cut.
        self.bounds(TWO_JOBS | {"preemption": "none"}, {"completion": [1, 2]},
                    {"kind": "load-tree", "cuts": [{}], "nodes": [{"cuts": same}]})
        two = {"machines": 2, "objective": "F1", "jobs": [{}] * N}
        self.bounds(two, {"completion": [k + k % 2 for k in NUMBERS]},
                    {"kind": "load-tree", "order": NUMBERS, "nodes": [{"recursion": True, "load": ONES}]})

    def test_trees(self) -> None:
        """One function walks every kind of tree. A load tree could be so deep only with very many jobs."""
        nodes = [{"split": "time", "job": 1, "at_most": 1}] * N + [{}] * (N + 1)
        self.bounds(ONE_JOB, AT_ONE, {"kind": "period-tree", "nodes": nodes})
        leaf = {"windows": [[2, 0]] * N, "sorted": [[1, 0]] * N, "prices": [[1, 0]] * N}
        self.bounds(TWO_JOBS, {"completion": [1, 2]}, {"kind": "order-tree", "order": [1, 2], "nodes": [leaf]})

    def test_days(self) -> None:
        plain = {"kind": "period-tree", "nodes": [{}]}
        self.bounds(WIDE, AT_ONCE, plain)
        closed = [[k - 1, k] for k in SHUFFLED]
        after = {"schedule": [{"job": 1, "machine": 1, "start": N}]}
        crowded = {"kind": "period-tree", "below": N + 1, "nodes": [{"crowded": True}]}
        self.bounds(ONE_JOB | {"objective": "makespan", "breaks": closed}, after, crowded, "--show")
        self.bounds(ONE_JOB | {"jobs": [{"unavailable": closed}]}, after, plain, "--show")
        self.bounds(ONE_JOB | {"jobs": [{"release": N}]}, after,
                    {"kind": "period-tree", "nodes": [{"periods": ONES, "most": ONES, "least": ONES}]})
        counts = [[[1, k, 1] for k in NUMBERS]] + [[]] * (N - 1)
        self.bounds(ONE_JOB, AT_ONE, plain | {"counts": counts, "nodes": [{"most": ONES, "least": ONES}]})
        pieces = [{"job": k, "machine": 1, "start": k - 1} for k in NUMBERS]
        self.bounds(ROW | {"objective": "makespan", "jobs": [{"deadline": N}] * N}, {"schedule": pieces},
                    crowded | {"below": 1})
        # Falling prices are sorted in quadratic time, so this list has only the length at which it could overflow.
        m = N // 10
        self.bounds(WIDE | {"machines": m}, {"completion": [m]},
                    {"kind": "period-tree", "nodes": [{"periods": [[k, m - k] for k in range(1, m)]}]})

    def test_proofs(self) -> None:
        """One step sums N rows, and another N assumptions. A weak step needs N bounds, and N more are listed."""
        def terms(indices: Iterable[int], factor: int = 1) -> str:
            return f"{N} " + " ".join(f"{k} {factor}" for k in indices)

        variables, ones = " ".join(map(str, range(N))), terms(k - 1 for k in SHUFFLED)
        program = f"VER 1.1 VAR {N} {variables} INT {N} {variables} OBJ min {ones} CON {N} {N}"
        bounds = [f"b G 0 1 {k} 1" for k in range(N)]
        assumptions = ["a G 1 1 0 1 { asm } -1"] * N
        steps = [f"s G {N} 1 0 {N} {{ lin {terms(range(N, 2 * N))} }} -1", "t L 0 1 0 1 { asm } -1",
                 f"s G 1 0 {{ lin 2 {2 * N} 1 {2 * N + 1} -{N} }} -1",
                 f"u G 1 0 {{ uns {2 * N + 2} {N} {2 * N + 2} {2 * N + 1} }} -1",
                 f"w G 0 1 0 1 {{ lin weak {{ {N} {'U 0 0 0 ' * N} }} 0 }} -1", "w G 0 OBJ { lin weak { 0 } 0 } -1",
                 f"r G 0 {ones} {{ rnd {ones} }} -1"]
        proof = [*["%"] * N, program, *bounds, f"RTP range 0 0 SOL 1 s {terms(range(N), 0)} DER {N + len(steps)}",
                 *assumptions, *steps]
        self.assertIn("optimal", self.output(None, "\n".join(proof).encode()))
        many = "VER 1.0 VAR 0 INT 0 OBJ min 0 CON 0 0 RTP range 0 0 " + f"SOL {N} {'s 0 ' * N} DER 0"
        self.assertIn("optimal", self.output(None, many.encode()))

    def test_the_period_model(self) -> None:
        """Its limit keeps the periods of a job few, but not the jobs, the breaks or the variables of a proof."""
        names = " ".join(f"live_1_{k}" for k in NUMBERS)
        proof = f"VER 1.0 VAR {N} {names} INT 0 OBJ min 0 CON {N} 0 {'c L 1 1 0 1 ' * N} RTP range 0 inf SOL 0 DER 0"
        for instance in (ROW | {"machines": N, "shop": "parallel"}, ONE_JOB | {"breaks": [[k - 1, k] for k in SHUFFLED]}):
            self.assertRegex(self.output(json.dumps(instance).encode(), proof.encode()), r'"lower_bound": "\d+"')


if __name__ == "__main__":
    unittest.main()
