"""`convert`, and the import options as flags."""

from harness import ROOT, Case, main

DIALECTS = ROOT / "tests/capture/dialects"
SCOPE = "Time (s),=CH1 (V)\n" + "".join(f"{i}e-9,{(0, 0, 1, 4, 4, 4, 1, 0)[i % 8]}\n" for i in range(33))


class Convert(Case):
    def channels(self, *arguments):
        info = self.cli_json("info", *arguments, "--edges")
        return info["duration_ps"], [(each["name"], each["kind"], each["edges_ps"]) for each in info["channels"]]

    def test_each_format_reads_back_the_same(self):
        for source in (DIALECTS / "sigrok.sr", self.write("scope.csv", SCOPE)):
            for name in ("out.vcd", "out.csv", "out.sr"):
                with self.subTest(source=source.name, out=name):
                    self.assertEqual(self.cli_json("convert", source, name), {"files": [name], "warnings": []})
                    self.assertEqual(self.channels(name)[1], self.channels(source)[1])

    def test_vcd_keeps_buses_and_the_others_say_that_they_do_not(self):
        source = DIALECTS / "icarus_nested.vcd"
        self.cli("convert", source, "out.vcd")
        self.assertIn("bus", [kind for _, kind, _ in self.channels(source)[1]])
        self.assertEqual(self.channels("out.vcd"), self.channels(source))
        self.assertIn("bit of a bus", self.cli("convert", source, "out.csv").stderr)

    def test_changes_go_into_the_output(self):
        self.write("scope.csv", SCOPE)
        self.cli("convert", "scope.csv", "out.vcd", "--logic", "--threshold", "2.5V", "--crop-from", "8ns", "--crop-to", "16ns")
        duration, [(_, kind, edges)] = self.channels("out.vcd")
        self.assertEqual((duration, kind, edges), (8000, "logic", [2500, 5500]))

    def test_a_slower_rate_says_what_it_costs(self):
        done = self.cli("convert", DIALECTS / "sigrok.sr", "out.sr", "--out-rate", "3MHz")
        self.assertIn("3 MHz", done.stderr)
        self.assertEqual(self.cli_json("info", "out.sr")["samplerate"], 3_000_000)

    def test_mistakes_are_named_and_write_nothing(self):
        self.write("scope.csv", SCOPE)
        for arguments, message in [
            (["out.txt"], ".vcd, .csv or .sr"),
            (["scope.csv"], "scope.csv"),
            (["out.vcd", "--threshold", "1V"], "Add --logic"),
            (["out.vcd", "--out-rate", "1MHz"], "Only a .sr"),
            (["out.vcd", "--channel", "CH2"], "no channel “CH2”"),
            (["out.vcd", "--glitch", "soon"], "--glitch"),
            ([], "IN OUT"),
        ]:
            with self.subTest(arguments=arguments):
                self.assertIn(message, self.cli("convert", "scope.csv", *arguments, status=2).stderr)
        self.assertEqual([path.name for path in self.scratch.iterdir()], ["scope.csv"])
        self.assertEqual((self.scratch / "scope.csv").read_text(), SCOPE)

    def test_an_option_that_the_file_overrules_is_not_dropped_in_silence(self):
        self.write("scope.csv", SCOPE)
        for path, flag, value in [("scope.csv", "time-unit", "ms"), ("scope.csv", "sample-rate", "1MHz"),
                                  (DIALECTS / "sigrok.vcd", "time-unit", "ms"), (DIALECTS / "sigrok.sr", "track", "1.0")]:
            [warning] = self.cli_json("info", path, f"--{flag}", value)["warnings"]
            self.assertIn(f"“{flag}” was not used", warning)

    def test_a_question_names_its_flag_or_parameter(self):
        self.write("bare.csv", "a,b\n0,1\n1,1\n0,0\n")
        self.assertIn("--sample-rate RATE", self.cli("info", "bare.csv", status=2).stderr)
        self.assertEqual(self.channels("bare.csv", "--sample-rate", "1MHz")[1][0][2], [1_000_000, 2_000_000])

        part = {"id": "IN", "type": "capture", "params": {"file": "bare.csv"}}
        self.write("bench.platter", {"format": 1, "parts": [part], "nets": [{"name": "b", "pins": ["IN.b"]}]})
        self.assertIn("parameter “sample-rate”", self.cli("run", "bench.platter", status=2).stderr)
        result = self.cli_json("run", "bench.platter", "--set", "IN.sample-rate=1MHz", "--set", "IN.invert=b")
        self.assertEqual(result["final"], {"b": "1"})


main()
