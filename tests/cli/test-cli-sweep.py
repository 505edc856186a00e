"""The sweep command."""

import csv
import xml.etree.ElementTree

from harness import Case, main

EDGES = {"name": "Edges", "measure": "edge-count", "of": "tick"}
RATES = {"of": "CLK.frequency", "from": "1MHz", "to": "4MHz", "points": 4}
CIRCUIT = {
    "format": 1,
    "duration": "9.9us",
    "parts": [{"id": "CLK", "type": "clock", "params": {"frequency": "1MHz"}}],
    "nets": [{"name": "tick", "pins": ["CLK.OUT"]}],
    "checks": [EDGES | {"at-most": 25}],
    "sweeps": [{"name": "Rates", "x": RATES, "measures": [EDGES | {"at-most": 25}]}],
}


def means(report):
    return [point["measures"][0]["mean"] for point in report["points"]]


class Sweeps(Case):
    def circuit(self, **changes):
        return self.write("circuit.platter", CIRCUIT | changes)

    def test_a_stored_sweep_gives_what_single_runs_give(self):
        report = self.cli_json("sweep", self.circuit())
        self.assertEqual([point["x"] for point in report["points"]], [1e6, 2e6, 3e6, 4e6])
        self.assertEqual([point["result"] for point in report["points"]], ["passed", "passed", "missed", "missed"])
        for point, count in zip(report["points"], means(report)):
            self.assertAlmostEqual(count, point["x"] * 9.9e-6, delta=1)
            self.cli("run", self.circuit(checks=[EDGES | {"equals": count}]), "--set", *point["runs"][0]["set"])
        self.assertIn("4 runs, 2 passed, 2 missed", self.cli("sweep", self.circuit(), "--strict", status=1).stdout)

    def test_flags_make_a_sweep_or_change_a_stored_one(self):
        by_flags = self.cli_json("sweep", self.circuit(), "--x", "CLK.frequency=1MHz,4MHz", "--measure", "edge-count,of=tick")
        self.assertEqual(means(by_flags), means(self.cli_json("sweep", self.circuit(), "--x-points", 2)))
        self.assertEqual(means(self.cli_json("sweep", self.circuit(), "--x", "CLK.frequency=1MHz..4MHz", "--x-points", 2)), [1, 0])
        self.assertAlmostEqual(means(self.cli_json("sweep", self.circuit(), "--for", "99.9us"))[0], 100, delta=1)

    def test_users_text_stays_text(self):
        name = '=cmd("<b>&",1)'
        sweep = {"name": name, "x": RATES | {"label": "@x"}, "measures": [EDGES | {"name": name, "at-most": 25}]}
        self.cli("sweep", self.circuit(sweeps=[sweep]), *(word for end in ("csv", "svg", "pdf", "png") for word in ("--out", f"a.{end}")))
        with open(self.scratch / "a.csv", encoding="utf-8") as file:
            rows = list(csv.reader(file))
        self.assertEqual(rows[0], ["'@x (Hz)", "seed", "'" + name, "result", "reason"])
        self.assertEqual([(row[0], row[3], row[4][:2]) for row in rows[2:4]], [("2000000", "passed", ""), ("3000000", "missed", "'=")])
        self.assertIn(name, "".join(xml.etree.ElementTree.parse(self.scratch / "a.svg").getroot().itertext()))
        self.assertEqual([(self.scratch / f"a.{end}").read_bytes()[:4] for end in ("pdf", "png")], [b"%PDF", b"\x89PNG"])

    def test_ready_made_sweeps_are_listed_and_run_by_name(self):
        self.assertIn("capture-range", [sweep["name"] for sweep in self.cli_json("sweep")["sweeps"]])
        self.assertEqual([sweep["name"] for sweep in self.cli_json("sweep", self.circuit(), "--list")["sweeps"]], ["Rates"])
        call = ("sweep", "bathtub", "--x-points", 3, "--seeds", 2)
        self.assertEqual(self.cli_json(*call, "--jobs", 1), self.cli_json(*call, "--threads", 5))

    def test_a_sweep_that_measures_nothing_falls_short(self):
        report = self.cli_json("sweep", self.circuit(), "--measure", "edge-time,of=tick,from=1s", status=1)
        self.assertEqual(means(report), [None] * 4)

    def test_a_point_that_oscillates_is_marked_and_the_rest_go_on(self):
        ring = self.circuit(
            parts=[*CIRCUIT["parts"], {"id": "G", "type": "nand"}],
            nets=[{"name": "tick", "pins": ["CLK.OUT", "G.A"]}, {"name": "ring", "pins": ["G.Y", "G.B"]}],
        )
        runs = [point["runs"][0] for point in self.cli_json("sweep", ring, "--x", "G.delay=0,10ns")["points"]]
        self.assertEqual([run["result"] for run in runs], ["failed", "passed"])
        self.assertIn("ring", runs[0]["reason"])

    def test_mistakes_are_named(self):
        for flags, words in [
            (["--name", "Rate"], "Did you mean “Rates”"),
            (["--x", "CLK.frequenzy"], "frequency"),
            (["--x", ""], "ID.PARAM"),
            (["--x", "CLK.frequency="], "empty"),
            (["--x-points", "1000000"], "from 2 to 201 points, not 1000000"),
            (["--y-points", "3"], "Add --y"),
            (["--seeds", "3"], "No part has a seed"),
            (["--measure", "edge-count,of=tock"], "tock"),
            (["--measure", "edge-count,tick"], "KEY=VALUE"),
            (["--kind", "pass-map"], "two parameters"),
            (["--jobs", "0"], "--jobs"),
            (["--out", "a.txt"], ".csv, .svg"),
        ]:
            with self.subTest(flags):
                self.assertIn(words, self.cli("sweep", self.circuit(), *flags, status=2).stderr)

    def test_a_faulty_sweep_does_not_stop_a_run(self):
        for sweeps in (7, [7], [{"x": {"of": "GONE.value"}}], [{"x": RATES, "measures": [3]}], [{"x": RATES | {"ticks": [1]}}]):
            self.cli("run", self.circuit(sweeps=sweeps))
            self.cli("sweep", self.circuit(sweeps=sweeps), status=2)


main()
