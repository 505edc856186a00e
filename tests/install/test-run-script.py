"""./run on made-up systems: a private PATH holds mock commands, which only note how they were called."""

import shutil
import subprocess

from harness import ROOT, Case, main

BUILD_TOOLS = "cc", "ninja", "msgfmt", "xmllint", "update-mime-database"


class System(Case):
    def setUp(self):
        super().setUp()
        self.script = shutil.copy(ROOT / "run", self.scratch)
        self.calls = self.write("calls", "")
        self.mock("id", "echo 1000")
        self.mock("meson", '[ "$1" != --version ] || echo 1.0.1')
        for name in BUILD_TOOLS:
            self.mock(name)
        for name in "bash", "dirname", "env", "grep", "mkdir", "readlink", "true":
            (self.scratch / "bin" / name).symlink_to(shutil.which(name))

    def mock(self, name, body=""):
        self.write(f"bin/{name}", f'#!/bin/sh\necho "{name} $*" >>"{self.calls}"\n{body}\n').chmod(0o755)

    def lack_library(self, pattern):
        self.mock("pkg-config", f'case "$*" in {pattern}) exit 1;; --modversion*) echo 4.6.9;; esac')

    def be_debian(self, without):
        self.mock("dpkg-query", f'case "$3" in {without}) exit 1;; esac; echo install ok installed')
        self.mock("apt-get")
        self.lack_library("nothing")

    def run_script(self, command="build", status=0):
        done = subprocess.run([self.script, command], env={"PATH": self.scratch / "bin"}, capture_output=True, text=True)
        self.assertEqual((done.returncode, done.stdout), (status, ""), done.stderr)
        self.assertEqual("meson setup" in self.calls.read_text(), status == 0)
        self.assertNotIn("not found", done.stderr)
        return done.stderr

    def test_a_user_installs_through_sudo(self):
        self.be_debian(without="libzip-dev")
        self.mock("sudo", '"$@"')
        self.assertIn("Installing Debian packages: libzip-dev", self.run_script())
        self.assertRegex(self.calls.read_text(), "sudo env .* apt-get install .* libzip-dev\n")

    def test_root_needs_no_sudo(self):
        self.be_debian(without="libzip-dev")
        self.mock("id", "echo 0")
        self.run_script()
        self.assertRegex(self.calls.read_text(), "\napt-get install .* libzip-dev\n")

    def test_with_nothing_missing_nothing_is_asked(self):
        self.be_debian(without="nothing")
        self.assertEqual(self.run_script(), "")

    def test_without_sudo_it_says_what_to_ask_for(self):
        self.be_debian(without="libzip-dev")
        self.lack_library("*libzip")
        wish = "Ask an administrator to run:\n  apt-get install --no-install-recommends libzip-dev\n"
        self.assertIn(wish, self.run_script(status=1))
        self.mock("sudo", "exit 1")
        self.assertIn(wish, self.run_script(status=1))
        self.assertNotIn("apt-get", self.calls.read_text())

    def test_a_missing_font_does_not_stop_a_user(self):
        self.be_debian(without="fonts-cantarell")
        self.assertIn("Going on without", self.run_script())

    def test_another_distribution_is_told_its_own_names(self):
        self.lack_library("*gtk4|*libsigrok")
        (self.scratch / "bin/ninja").unlink()
        told = self.run_script(status=1)
        self.assertIn("untried", told)
        self.assertIn("dnf install ninja-build gtk4-devel libsigrok-devel\n", told)
        self.assertIn("pacman -S --needed ninja gtk4 libsigrok\n", told)
        self.assertIn("zypper install ninja gtk4-devel libsigrok-devel\n", told)

    def test_another_distribution_builds_even_without_libsigrok(self):
        self.lack_library("*libsigrok")
        self.assertIn("meson install", self.run_script("package", status=1))
        self.assertIn("xdotool", self.run_script("test", status=1))
        self.assertIn("Building without libsigrok", self.run_script())

    def test_old_versions_are_named(self):
        self.lack_library("--atleast*gtk4")
        self.assertIn("needs gtk4 4.8 or later, and this system has 4.6.9", self.run_script(status=1))
        self.mock("meson", "echo 0.61.2")
        self.assertIn("needs Meson 1.0 or later", self.run_script(status=1))


main()
