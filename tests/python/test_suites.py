"""Fetching, converting and scoring the public suites, on small stand-ins. Nothing here leaves this machine."""

import functools
import gzip
import http.server
import json
import subprocess
import sys
import tempfile
import threading
import unittest
import unittest.mock
from pathlib import Path

BENCHMARKS = Path(__file__).resolve().parents[2] / "benchmarks"
sys.path.insert(0, str(BENCHMARKS))

import fetch  # noqa: E402
import formats  # noqa: E402
import runner  # noqa: E402
import splitting  # noqa: E402
import standings  # noqa: E402
import suite  # noqa: E402

SQUARE = "DIMENSION: 4\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3.0e+00 0\n3 3 4\n4 0 4\n"
PENTAGON = "c a cycle with a chord\np edge 5 6\nn 1 9\ne 1 2\ne 2 3\ne 3 4\ne 4 5\ne 5 1\ne 1 3\n"
PROJECT = (
    "PRECEDENCE RELATIONS:\njobnr.\n1 1 2 2 3\n2 1 1 4\n3 1 1 4\n4 1 0\n***\n"
    "REQUESTS/DURATIONS:\njobnr.\n---\n1 1 0 0\n2 1 3 2\n3 1 4 2\n4 1 0 0\n***\nRESOURCEAVAILABILITIES:\nR 1\n3\n***"
)
EXPLICIT = "DIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {}\nEDGE_WEIGHT_SECTION\n{}\nEOF"
# For each family: a format, a file in it, and its optimum.
TINY = {
    "set_cover": ("cover_by_rows", "2 3\n2 2 5\n2 1 3\n2 2 3", "min", 4),
    "cover_plain": ("cover_by_columns", "2 3\n2 1 1\n2 1 2\n3 2 1 2", "min", 3),
    "steiner": ("steiner_graph", "4 4\n1 2 1\n2 3 1\n1 3 5\n3 4 1\n2\n1 3", "min", 2),
    "tsp": ("tour", SQUARE, "min", 14),
    "tsp_order": ("tour", EXPLICIT.format("LOWER_DIAG_ROW", "0 1 0 9 2 0 4 9 3 0"), "min", 10),
    "sop": ("tour", EXPLICIT.format("FULL_MATRIX", "4\n0 1 5 99\n-1 0 -1 6\n-1 2 0 1\n-1 -1 -1 0"), "min", 13),
    "cvrp": ("vehicle_routing", f"NAME: a-k2\nCAPACITY: 4\n{SQUARE}DEMAND_SECTION\n1 0\n2 2\n3 2\n4 2\n", "min", 18),
    "clique": ("graph", PENTAGON, "max", 3),
    "clique_plain": ("graph", PENTAGON, "max", 3),
    "colouring": ("graph", PENTAGON, "min", 3),
    "colouring_max": ("graph", PENTAGON, "min", 3),
    "domination": ("graph", "p ds 4 2\n1 2\n3 4\n", "min", 2),
    "hamiltonian": ("graph", "DIMENSION : 3\nEDGE_DATA_SECTION\n 1 2\n 2 3\n 3 1\n-1\n", "sat", ""),
    "jobshop": ("job_shop", "2 2\n0 3 1 2\n0 1 1 4", "min", 7),
    "rcpsp": ("project", PROJECT, "min", 7),
}


class Quiet(http.server.SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


def tool(name, *arguments):
    return subprocess.run([sys.executable, BENCHMARKS / name, *arguments], capture_output=True, text=True, check=False)


class Suites(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def write(self, name, content):
        (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
        (self.folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())

    def test_each_family_is_converted_and_has_its_optimum(self):
        rows = ["name\tsense\tbest\tknown\tformat\tsource\tpath\tdigest"]
        for family, (reader, text, sense, best) in TINY.items():
            self.write(f"copy/{family}/tiny.gz", gzip.compress(text.encode()))
            digest = fetch.digest(formats.to_dzn(formats.READERS[reader](text)))
            rows.append(f"{family}/tiny\t{sense}\t{best}\toptimal\t{reader}\tany\t{family}/tiny\t{digest}")
        rows += [rows[1].replace("/tiny\tmin", "/altered\tmin")[:-1] + "x", rows[1].replace("cover_by_rows", "tour")]
        self.write("catalogue", "\n".join(rows))
        shelf = fetch.Shelf(self.folder / "unused", self.folder / "copy", {})
        entries, failures = fetch.classics(shelf, self.folder / "suite", "", self.folder / "catalogue")
        self.assertEqual(["not the instance" in failures[0], "cannot read" in failures[1]], [True, True])
        listed = (BENCHMARKS / "classics.tsv").read_text().splitlines()[1:]
        self.assertEqual({entry.family for entry in entries}, {line.partition("/")[0] for line in listed})
        for entry in suite.read(suite.write(self.folder / "suite", entries)):
            command = runner.base_command(runner.Settings("minizinc", 60, (), ""), "bosquet", entry.instance, False)
            stream = runner.messages(command, 60)
            self.assertEqual((runner.last_solution(stream) or [0, stream])[1], entry.best, entry.family)

    def test_a_download_falls_back_and_is_kept(self):
        self.write("site/page/a b.txt", "<!DOCTYPE html>moved")
        self.write("site/copy/a b.txt.gz", gzip.compress(b"data"))
        handler = functools.partial(Quiet, directory=self.folder / "site")
        server = self.enterContext(http.server.HTTPServer(("127.0.0.1", 0), handler))
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        self.addCleanup(server.shutdown)
        self.enterContext(unittest.mock.patch.dict("os.environ", no_proxy="127.0.0.1"))
        urls = [f"http://127.0.0.1:{server.server_port}/{place}" for place in ("gone/{}", "page/{}", "copy/{}.gz")]
        self.assertEqual(fetch.Shelf(self.folder / "kept", None, {"s": urls}).get("s", "a b.txt"), b"data")
        self.assertEqual(fetch.Shelf(self.folder / "kept", None, {"s": []}).get("s", "a b.txt"), b"data")
        for path, cause in [("other.txt", "cannot download .*404"), ("../a b.txt", "leads out")]:
            with self.assertRaisesRegex(ValueError, cause):
                fetch.Shelf(self.folder / "kept", None, {"s": urls}).get("s", path)

    def test_a_run_is_scored_against_the_challenge_record(self):
        self.write("copy/2001/probs/p/p.mzn", "int: n; var 1..n: x; solve maximize x;")
        self.write("copy/2001/probs/p/five.dzn", "n = 5;")
        self.write("copy/2001/probs/p/six.dzn", "n = 6;")
        results = {
            "solvers": ["slow", "broken"],
            "problems": ["p"],
            "kind": ["MAX"],
            "instances": [[0, 1]],
            "benchmarks": ["five", "six"],
            "results": [["SC", "SC"], ["ERR", "UNK"]],
            "times": [[900000, 900000], [" ", 1200000]],
            "objectives": [[5, 7], [" ", " "]],
            "step_times": [[[10, 800000], [10]], [[], []]],
            "step_obj": [[[4, 5], [7]], [[], []]],
        }
        places = {"problems": ["probs//p/p.mzn"], "instances": ["probs//p/six.dzn", "probs//p/five.dzn"]}
        self.write("copy/2001/results.json", json.dumps({"results": results, "locations": places}))
        fetched = tool("fetch.py", "challenge", self.folder / "s", "--years", "2001", "--copy", self.folder / "copy")
        self.assertEqual((fetched.returncode, fetched.stderr), (0, ""))
        other = tool("fetch.py", "challenge", self.folder / "t", "--years", "2002", "--copy", self.folder / "copy")
        self.assertIn("there is no 2002/results.json", other.stderr)
        flags = ["--solvers", "bosquet", "--seconds", "60"]
        run = tool("challenge.py", self.folder / "s" / "suite.tsv", self.folder / "out", *flags)
        # The record of `six` says 7, so the proof of 6 counts as a fault, and loses the point.
        self.assertEqual(run.returncode, 1, run.stderr)
        for row in ["| 2001/p | bosquet | 2 | 1 | 1 | 0.00% | 0 | 1 |", "| slow | 2 | 1 / 0 | 0.50 |"]:
            self.assertIn(row, (self.folder / "out" / "standings.md").read_text())

    def test_a_lone_value_does_not_outweigh_two_proofs(self):
        proof, lone = suite.Recorded([(1, 5)], 2), suite.Recorded([(1, 3)], None)
        self.assertEqual(fetch.best_known([proof, proof, lone], "min"), (5, "optimal"))
        self.assertEqual(fetch.best_known([proof, lone], "min"), (3, "feasible"))
        self.assertEqual(fetch.best_known([suite.Recorded([], 2)], "max"), (None, "unsat"))

    def test_names_stay_in_their_cells_and_parts_go_to_free_workers(self):
        self.assertEqual(standings.markdown(["h"], [["a|b\nc"]]), "| h |\n|---|\n| a\\|b c |\n")
        self.assertEqual(splitting.makespan([4, 1, 1, 3], 2), 5)

    def test_a_second_solver_confirms_a_conflict(self):
        run = tool("conflicts.py", BENCHMARKS / "models" / "conflicts" / "tables.mzn")
        self.assertTrue(run.stdout.endswith("confirms 1 of 1.\n"), run.stdout + run.stderr)


if __name__ == "__main__":
    unittest.main()
