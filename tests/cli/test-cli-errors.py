"""Unusable input gets exit 2 and one message, and harms no file."""

from harness import ROOT, Case, main

TRACK = ROOT / "data/captures/good-track.sr"
VCD = "$timescale 1ns $end $var wire 1 ! a $end $enddefinitions $end #0 0! #5 1! #9\n"


class Errors(Case):
    def refused(self, expected, *arguments):
        done = self.cli(*arguments, status=2)
        self.assertEqual((done.stdout, done.stderr.count("\n")), ("", 1), done.stderr)
        self.assertIn(expected, done.stderr)

    def example(self):
        return self.write("example.platter", self.cli("examples", "write-precomp").stdout)

    def test_missing_empty_and_foreign_files(self):
        self.write("empty", "")
        self.write("picture", b"\x89PNG\r\n\x1a\n\0\0")
        (self.scratch / "folder").mkdir()
        for command in ("run", "read", "info"):
            for name in ("absent", "empty", "picture", "folder"):
                self.refused(name, command, name, "--json")

    def test_cut_files(self):
        self.refused("cut short", "run", self.write("cut.platter", self.example().read_bytes()[:700]))
        for command in ("read", "info"):
            self.refused("cut.sr", command, self.write("cut.sr", TRACK.read_bytes()[:9000]))

    def test_file_for_another_command(self):
        self.refused("is a capture", "run", TRACK)
        self.refused("schematic", "read", self.example())
        self.refused("“parts” means nothing", "read", TRACK, "--layout", self.write("a.json", {"format": 1, "parts": []}))

    def test_bad_calls(self):
        self.refused("--help")
        self.refused("Did you mean “read”?", "raed")
        self.refused("run SCHEMATIC", "run")
        self.refused("info CAPTURE", "info", "a", "b")
        self.refused("--fast", "run", "a", "--fast")
        self.refused("Did you mean “dff”?", "parts", "df")
        self.refused("Did you mean “round-trip”?", "examples", "roundtrip")

    def test_bad_flags(self):
        example = self.example()
        for flag, value, expected in (
            ("--for", "soon", "--for: “soon”"),
            ("--for", "0", "above zero"),
            ("--corner", "fast", "min, typ, max"),
            ("--set", "Y1", "ID.PARAM=VALUE"),
            ("--set", "Y9.frequency=1", "no part “Y9”"),
            ("--set", "Y1.frequency=10nF", "--set Y1.frequency=10nF: “10nF” is not a value in Hz"),
            ("--memory", "12", "out of range"),
            ("--out", "a.xyz", ".vcd"),
            ("--out", "nowhere/a.vcd", "nowhere"),
        ):
            self.refused(expected, "run", example, flag, value)
        self.refused("Did you mean “READ”?", "read", TRACK, "--channel", "RAED")
        self.refused("--layout", "read", TRACK, "--set", "CTL.layout=rqdx3")
        self.refused("--corner", "read", self.write("a.vcd", VCD), "--corner", "fast")
        self.refused("wd10c20", "read", TRACK, "--separator", "other")
        self.refused("WD10C20 reads only MFM", "read", TRACK, "--layout", "ibm-fm", "--separator", "wd10c20")
        self.refused("DP84910 is for hard disks", "read", TRACK, "--layout", "ibm-fm", "--rate", "250k", "--separator", "dp84910")

    def test_schematic_faults_name_the_part(self):
        capture = {"id": "IN", "type": "capture", "params": {"file": "in.vcd"}}
        path = self.write("a.platter", {"format": 1, "parts": [capture], "nets": [{"name": "n", "pins": ["IN.1"]}]})
        self.refused("a.platter: part IN: Cannot read", "run", path)
        self.write("in.vcd", VCD)
        self.refused("net “n”", "run", path)
        self.refused("“duration”", "run", self.write("b.platter", {"format": 1, "parts": []}))

    def test_inputs_are_never_overwritten(self):
        capture = self.write("in.vcd", VCD)
        schematic = self.write("a.platter", {"format": 1, "parts": [{"id": "IN", "type": "capture", "params": {"file": "in.vcd"}}]})
        self.refused("is an input", "run", schematic, "--out", "./in.vcd")
        self.refused("is an input", "read", capture, "--channel", "a", "--out", capture)
        self.refused("is an input", "read", capture, "--channel", "a", "--save-schematic", capture)
        self.assertEqual(capture.read_text(), VCD)
        layout = self.write("my.layout", (ROOT / "data/layouts/wd.layout").read_text())
        self.refused("is an input", "read", TRACK, "--layout", layout, "--save-schematic", layout)


main()
