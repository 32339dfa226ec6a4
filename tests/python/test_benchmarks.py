"""The benchmark tool, on real solvers. The solver's folder is on MZN_SOLVER_PATH."""

import csv
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

BENCHMARKS = Path(__file__).resolve().parents[2] / "benchmarks"
sys.path.insert(0, str(BENCHMARKS))

import reports  # noqa: E402
import runner  # noqa: E402


def tool(name, *arguments):
    return subprocess.run(
        [sys.executable, BENCHMARKS / name, *arguments], capture_output=True, text=True, check=True
    ).stdout


class Benchmarks(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def test_a_run_is_scored_and_resumed(self):
        tool("graphs.py", self.folder / "in", "--sizes", "6")
        command = ["challenge.py", self.folder / "in", self.folder / "out", "--solvers", "bosquet", "--seconds", "60"]
        tool(*command)
        table = self.folder / "out" / "results.csv"
        table.write_bytes(table.read_bytes()[:-9])
        resumed = tool(*command).splitlines()
        self.assertEqual((len(resumed), resumed[-1].split()[:3]), (3, ["bosquet", "4", "0"]))
        self.assertEqual([result.note for result in reports.read_results(table)], [""] * 4)

    def test_the_checker_rejects_a_wrong_solution(self):
        model = self.folder / "model.mzn"
        model.write_text("var 1..5: x; constraint x != 2; solve minimize x;")
        for assignments, objective, status in [
            ("x = 2;", 2, "wrong"),
            ("x = 3;", 1, "wrong"),
            ("x = 3;", 3, "solution"),
        ]:
            result = runner.Result("model", "any", "", "min", "solution", objective)
            runner.check(
                runner.Instance("model", (model,)), result, assignments, runner.Settings("minizinc", 60, (), "gecode")
            )
            self.assertEqual(result.status, status)

    def test_points_follow_the_challenge(self):
        def result(status, objective, seconds):
            return runner.Result("i", "s", "", "max", status, objective, seconds)

        self.assertEqual(reports.points(result("optimal", 5, 1), result("optimal", 5, 3)), 0.75)
        self.assertEqual(reports.points(result("solution", 5, 9), result("solution", 4, 1)), 1)
        self.assertEqual(reports.points(result("unknown", None, 9), result("error", None, 9)), 0)
        refuted = [result("optimal", 4, 1), result("solution", 5, 9)]
        reports.mark_refuted_proofs(refuted)
        self.assertEqual([result.status for result in refuted], ["wrong", "solution"])

    def test_released_results_are_read(self):
        self.assertEqual(
            reports.read_results(BENCHMARKS.parent / "tests" / "released" / "results.csv"),
            [
                runner.Result("tour/six.dzn", "bosquet", "10s -f", "min", "optimal", -42.0, 0.25),
                runner.Result("=odd.dzn", "gecode", "10s -f", "sat", "unknown", None, 10.0, "out of time"),
            ],
        )

    def test_names_stay_text(self):
        result = runner.Result('=SUM(A1),"é"', "<b>&", "10s", "min", "optimal", -3.0, 1.0)
        table = self.folder / "results.csv"
        reports.append_result(table, result)
        with table.open(encoding="utf-8") as file:
            self.assertEqual(next(csv.DictReader(file))["instance"], "'" + result.instance)
        self.assertEqual(reports.read_results(table), [result])
        plot = ElementTree.fromstring(reports.cactus_plot([result], [result.solver], 10, "title"))
        self.assertIn("<b>& (1)", list(plot.itertext()))


if __name__ == "__main__":
    unittest.main()
