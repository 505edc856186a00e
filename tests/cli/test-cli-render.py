"""`render` writes real pictures, in which users' names stay text."""

import struct
import subprocess
from xml.etree import ElementTree

from harness import Case, main

NAME = "<b>&µ"
SHEET = {
    "format": 1,
    "parts": [{"id": NAME, "type": "clock"}, {"id": "G", "type": "not"}],
    "nets": [{"name": "]]></svg>\x07", "pins": ["G.Y"]}, {"name": "tick", "pins": [f"{NAME}.OUT", "G.A"]}],
    "notes": ["<script>alert(1)</script>"],
}


class Render(Case):
    def render(self, *flags, status=0):
        return self.cli("render", self.write("a.platter", SHEET), *flags, status=status)

    def test_svg_is_well_formed_and_keeps_names_as_text(self):
        self.render("--out", "a.svg")
        root = ElementTree.parse(self.scratch / "a.svg").getroot()
        texts = [element.text.strip() for element in root.iter("{http://www.w3.org/2000/svg}text")]
        self.assertLessEqual({NAME, "]]></svg>", "<script>alert(1)</script>", "/OUT"}, set(texts))
        self.assertFalse({"b", "script"} & {element.tag.split("}")[1] for element in root.iter()})

    def test_pdf_keeps_names_as_text(self):
        self.render("--out", "a.PDF")
        text = subprocess.run(["pdftotext", self.scratch / "a.PDF", "-"], capture_output=True, text=True, check=True).stdout
        self.assertIn(NAME, text)

    def test_png_follows_the_scale_and_the_colours(self):
        def picture(*flags):
            self.render("--out", "a.png", *flags)
            path = self.scratch / "a.png"
            mean = subprocess.run(["identify", "-format", "%[fx:mean]", path], capture_output=True, check=True).stdout
            return struct.unpack(">I", path.read_bytes()[16:20])[0], float(mean)

        width, light = picture()
        doubled, dark = picture("--scale", "2", "--dark")
        self.assertAlmostEqual(doubled, 2 * width, delta=1)
        self.assertTrue(0.8 < light < 0.999 and 0.1 < dark < 0.2, (light, dark))

    def test_refusals_write_nothing(self):
        self.assertIn("--out", self.render(status=2).stderr)
        self.assertIn(".svg, .pdf or .png", self.render("--out", "a.gif", status=2).stderr)
        self.assertIn("--scale", self.render("--out", "a.png", "--scale", "0", status=2).stderr)
        wide = SHEET | {"parts": [part | {"at": [index * 9000, 0]} for index, part in enumerate(SHEET["parts"])]}
        self.assertIn("over the limit", self.cli("render", self.write("a.platter", wide), "--out", "a.png", status=2).stderr)
        self.assertEqual([path.name for path in self.scratch.iterdir()], ["a.platter"])


main()
