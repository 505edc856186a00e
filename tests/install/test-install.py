"""What `meson install` gives."""

import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from harness import BUILD, HAS_SIGROK, ROOT, Case, main

ID = "org.platterscope.Platterscope"


def output(*command, **options):
    done = subprocess.run(list(map(str, command)), stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, **options)
    assert done.returncode == 0, done.stdout
    return done.stdout


class Installed(Case):
    staging = tempfile.TemporaryDirectory()

    def setUp(self):
        super().setUp()
        staging = Path(self.staging.name)
        if not any(staging.iterdir()):
            output("meson", "install", "-C", BUILD, "--no-rebuild", "--destdir", staging)
        self.prefix = next(staging.rglob("bin"), None).parent
        self.share = self.prefix / "share"

    def test_everything_is_there(self):
        languages = re.sub("#.*", "", (ROOT / "po/LINGUAS").read_text()).split()
        self.assertCountEqual(
            [str(path.relative_to(self.prefix)) for path in self.prefix.rglob("*") if path.is_file()],
            [
                "bin/platterscope",
                "bin/platterscope-cli",
                f"share/applications/{ID}.desktop",
                f"share/glib-2.0/schemas/{ID}.gschema.xml",
                f"share/icons/hicolor/scalable/apps/{ID}.svg",
                f"share/icons/hicolor/symbolic/apps/{ID}-symbolic.svg",
                "share/man/man1/platterscope.1",
                "share/man/man1/platterscope-cli.1",
                f"share/metainfo/{ID}.metainfo.xml",
                f"share/mime/packages/{ID}.mime.xml",
                *(f"share/locale/{language}/LC_MESSAGES/platterscope.mo" for language in languages),
            ],
        )

    def test_the_validators_pass(self):
        self.assertEqual(output("desktop-file-validate", self.share / f"applications/{ID}.desktop"), "")
        output("appstreamcli", "validate", "--no-net", self.share / f"metainfo/{ID}.metainfo.xml")
        output("glib-compile-schemas", "--strict", "--dry-run", self.share / "glib-2.0/schemas")

    def test_files_get_their_types(self):
        shutil.copytree(self.share / "mime", self.scratch / "mime")
        output("update-mime-database", self.scratch / "mime", env=os.environ | {"PKGSYSTEM_ENABLE_FSYNC": "0"})
        for name, kind in [
            ("examples/rll.platter", "schematic"),
            ("layouts/wd.layout", "layout"),
            ("lessons/1-flux/1-flux.lesson", "lesson"),
        ]:
            told = output("gio", "info", "-a", "standard::content-type", ROOT / "data" / name,
                          env=os.environ | {"XDG_DATA_HOME": str(self.scratch), "GIO_USE_VFS": "local"})
            self.assertIn(f"application/x-platterscope-{kind}", told)
        opened = re.search("^MimeType=(.*);", (self.share / f"applications/{ID}.desktop").read_text(), re.MULTILINE)
        self.assertLessEqual(set(opened[1].split(";")), set((self.scratch / "mime/types").read_text().split()))

    def test_the_man_page_has_every_command_and_option(self):
        for page in (self.share / "man/man1").iterdir():
            self.assertEqual(output("groff", "-man", "-ww", "-z", "-Tutf8", page), "")
        source = (self.share / "man/man1/platterscope-cli.1").read_text().replace("\\-", "-").replace("\\&", "")
        commands, imports = source.split(".SH IMPORT OPTIONS")
        sections = {section.split()[0]: section for section in commands.split("\n.SS ")[1:]}
        self.assertEqual(list(sections), [line.split()[0] for line in self.cli("--help").stdout.splitlines()[3:]])
        for name, section in sections.items():
            listed = re.findall(r"^\.B (--[\w-]+)", section + imports * ("import options" in section), re.MULTILINE)
            real = re.findall(r"^  (?:-\w, )?(--(?!help)[\w-]+)", self.cli(name, "--help-all").stdout, re.MULTILINE)
            self.assertCountEqual(listed, real, name)


class Sigrok(Case):
    def test_a_session_is_read_or_the_build_says_why_not(self):
        done = self.cli("info", ROOT / "data/captures/good-track.sr", status=0 if HAS_SIGROK else 2)
        self.assertEqual("built without libsigrok" in done.stderr, not HAS_SIGROK)


main()
