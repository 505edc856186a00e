"""Works the window with seeded random input until the time is up or the app fails. It is meant for a sanitized build:

    PLATTERSCOPE_BUILD=build-sanitize PYTHONPATH=tests/support python3 tests/gui/soak.py --minutes 10

Each scene opens a document or a window, and random steps follow. The seed fixes the choices, but what they are made
from depends on how far the app has come, so every step is also logged, for --replay. probe.c keeps the input harmless.
"""

import argparse
import collections
import json
import random
import re
import shutil
import tempfile
import time
from pathlib import Path
from typing import TextIO

import desktop
from desktop import Desktop
from flux_disk import scp, stream, track
from harness import BUILD, ROOT
from probe import Ended, ProbedApp, Sight, Surface, Target

KEYS = """
    Left Right Up Down Home End Page_Up Page_Down Tab Tab shift+Tab Return Return space Escape Escape Delete BackSpace
    shift+Left shift+Right shift+Up shift+Down ctrl+Left ctrl+Right ctrl+Up ctrl+Down alt+Up alt+Down alt+Left alt+Right
    plus minus 0 1 2 comma period b c f g l m n p r s t v w z shift+b shift+c shift+g shift+m shift+r Insert Menu
    ctrl+a ctrl+c ctrl+d ctrl+f ctrl+g ctrl+k ctrl+t ctrl+v ctrl+x ctrl+y ctrl+z ctrl+z ctrl+z ctrl+Return
    ctrl+e ctrl+i ctrl+o ctrl+s ctrl+shift+s ctrl+shift+e ctrl+alt+e ctrl+shift+o alt+1 alt+2 alt+2 alt+3
    F1 F2 F3 shift+F3 F4 F5 F5 F5 shift+F5 F6 F7 shift+F7 F9 shift+F9 F10
""".split()
# None names a place outside the home.
VALUES = """
    0 1 2 3 7 -1 16 255 0.5 1e9 1e-30 1e308 nan 99999999999999999999 1ps 5ns 40ns 2us 300us 3ms 1000s -5ns
    1Hz 5MHz 100MHz 9GHz 1% -8% 50% 1000% 2V 10k 47pF A1 0xFE mfm rll fm demo D0 RD DISK.jitter <b>& %s%n " a,b
""".split() + ["", " ", "4E 00 A1", "w" * 90]
# How much likelier than a button a widget is to be chosen, by its type.
WEIGHTS = {"GtkScale": 4, "GtkText": 2, "GtkListItemWidget": 0.4, "GtkScrolledWindow": 0.3, "GtkLabel": 0.2}
CANVAS_AREA, CANVAS_WEIGHT = 30_000, 12


def shipped(folder: str) -> list[str]:
    return sorted(path.stem for path in (ROOT / "data" / folder).iterdir())


def furnish(home: Path) -> list[Path]:
    """Gives the files that may be opened."""
    folder = home / "files"
    shutil.copytree(ROOT / "data/lessons/5-pll", folder)
    for name in ("captures/good-track.sr", "captures/damaged-track.sr", "examples/rll.platter"):
        shutil.copy(ROOT / "data" / name, folder)
    tracks = {(c, h): track(c, h, bad=[2] if c == h == 1 else []) for c in range(2) for h in range(2)}
    (folder / "disk.scp").write_bytes(scp(tracks))
    (folder / "track01.1.raw").write_bytes(stream(track(1, 1)))
    (folder / "no-rate.csv").write_text("a,b\n" + "".join(f"{n % 2},{n % 7 / 3}\n" for n in range(500)))
    (folder / "cut.sr").write_bytes((folder / "good-track.sr").read_bytes()[:9000])
    return sorted(folder.iterdir())


def scenes(chance: random.Random) -> dict[str, list[str]]:
    """The actions that open each scene. HOME stands for the app's home."""
    example = f"win.open-example::{chance.choice(shipped('examples'))}"
    capture = f"win.open-uri::file://HOME/files/{chance.choice(['good-track.sr', 'damaged-track.sr'])}"
    return {
        "example": [example],
        "capture": [capture],
        "import": ["win.open-uri::file://HOME/files/no-rate.csv"],
        "import settings": [capture, "win.import-settings"],
        "retry": ["win.open-uri::file://HOME/files/damaged-track.sr", "win.retry"],
        "sliders": ["win.open-uri::file://HOME/files/rll.platter", "win.focus-slider::"],
        "disk": ["win.open-uri::file://HOME/files/disk.scp"],
        "compare": [chance.choice([example, capture]), "win.compare"],
        "live capture": ["win.acquire"],
        "sweep": [f"win.open-sweep::{chance.choice(shipped('sweeps'))}"],
        "new sweep": [example, "win.sweep::"],
        "workbench": ["win.workbench::"],
        "lesson": [f"win.open-lesson::{chance.choice(shipped('lessons'))}"],
        "new": ["win.new"],
        "start page": ["win.close-document"],
        "second window": [example, "app.new-window"],
    }


def is_canvas(target: Target) -> bool:
    is_painted = target.type.startswith(("App", "GtkDrawingArea")) and "Row" not in target.type
    return is_painted and target.width * target.height > CANVAS_AREA


class Player:
    """Carries out and logs steps: each is an order for the probe, or a surface's number and words for xdotool."""

    def __init__(self, app: ProbedApp, home: Path, log: TextIO):
        self.app, self.home, self.log = app, home, log
        self.sight: Sight = app.order("look")

    def play(self, step: str | list) -> None:
        print(json.dumps(step), file=self.log, flush=True)
        if isinstance(step, str):
            self.app.order(step.replace("HOME", str(self.home)))
        elif step[0] < len(self.sight.surfaces):
            surface = self.sight.surfaces[step[0]]
            bring = [] if surface.kind == "popover" else ["windowraise", surface.xid, "windowfocus", surface.xid]
            self.app.xdotool(*bring, *(surface.xid if word == "XID" else word for word in step[1:]))
        self.sight = self.app.order("look")


class Monkey(Player):
    def __init__(self, app: ProbedApp, home: Path, log: TextIO, chance: random.Random, files: list[Path]):
        super().__init__(app, home, log)
        self.chance, self.files = chance, files
        self.n_steps = 0

    def numbers(self, *kinds: str) -> list[int]:
        return [number for number, surface in enumerate(self.sight.surfaces) if surface.kind in kinds]

    def point(self, target: Target) -> list:
        x, y = (self.chance.randrange(max(size, 1)) for size in (target.width, target.height))
        return ["mousemove", "--window", "XID", target.x + x, target.y + y]

    def gesture(self, surface: Surface) -> list:
        chance = self.chance
        if not surface.targets or chance.random() < (0.35 if surface.kind == "window" else 0.15):
            return ["key", *chance.choices(KEYS, k=chance.randint(1, 3))]

        weights = [CANVAS_WEIGHT if is_canvas(target) else WEIGHTS.get(target.type, 1) for target in surface.targets]
        target = chance.choices(surface.targets, weights)[0]
        at = self.point(target)
        if target.type == "GtkText":
            text = chance.choice(VALUES) + chance.choice(["\n", "\n", "\t", ""])
            return [*at, "click", 1, "key", "ctrl+a", "BackSpace", "type", "--delay", 1, "--", text]
        if not is_canvas(target) and target.type != "GtkScale":
            return [*at, "click", chance.choices([1, 3, 5], [20, 1, 2])[0]]
        button, held = chance.choices([1, 2], [6, 1])[0], chance.choice(["ctrl", "shift", "alt"])
        way = [word for _ in range(3) for word in (*self.point(target), "sleep", 0.02)]
        midway = ["key", chance.choice(KEYS)] if chance.random() < 0.25 else []
        drag = ["mousedown", button, *way, *midway, *self.point(target), "mouseup", button]
        wheel = ["click", "--repeat", chance.randint(1, 6), "--delay", 5, chance.randint(4, 7)]
        double = ["click", "--repeat", 2, "--delay", 20, 1]
        move = chance.choice([drag, drag, wheel, double, ["click", 1], ["click", 3]])
        return [*at, "keydown", held, *move, "keyup", held] if chance.random() < 0.2 else [*at, *move]

    def answer_chooser(self) -> None:
        kind = self.sight.chooser
        if kind == "open":
            path = f"HOME/files/{self.chance.choice(self.files).name}"
        elif kind == "folder":
            path = self.chance.choice(["HOME/files", "HOME"])
        else:
            path = "HOME/" + self.chance.choice(["saved", "saved", "saved", "absent/saved"]) + kind.removeprefix("save")
        self.play("choose " + self.chance.choices([path, ""], [5, 1])[0])

    def step(self) -> None:
        self.n_steps += 1
        windows = self.numbers("window")
        if self.sight.chooser:
            self.answer_chooser()
        elif on_top := self.numbers("popover") or self.numbers("modal"):
            self.play([on_top[-1], *self.gesture(self.sight.surfaces[on_top[-1]])])
        elif windows:
            number = windows[-1] if self.chance.random() < 0.8 else self.chance.choice(windows)
            self.play([number, *self.gesture(self.sight.surfaces[number])])
        else:
            self.app.wait_for("the app end after its last window", lambda: self.app.order("look").surfaces)
            self.play("look")

    def clear_the_way(self) -> None:
        """Closes whatever holds the input, whether or not it is at work."""
        for _ in range(10):
            if self.sight.chooser:
                self.play("choose ")
            elif popovers := self.numbers("popover"):
                self.play([popovers[-1], "mousemove", 5000, 5000, "click", 1])
            elif modals := self.numbers("modal"):
                self.play(f"activate {modals[-1]} window.close")

    def drop_changes(self) -> None:
        """Answers the question about unsaved work, if it is asked."""
        for number in self.numbers("modal"):
            if self.sight.surfaces[number].type == "AdwMessageDialog":
                self.play([number, "key", "alt+d"])

    def open_scene(self, actions: list[str]) -> None:
        self.clear_the_way()
        for number in reversed(self.numbers("window")[1:]):
            if self.chance.random() < 0.8:
                self.play(f"activate {number} window.close")
                self.drop_changes()
        for action in actions:
            self.clear_the_way()
            mains = [number for number in self.numbers("window") if self.sight.surfaces[number].type == "AppWindow"]
            if not mains:
                return
            n_lines = len(self.app.lines)
            self.play(f"activate {mains[0]} {action}")
            self.drop_changes()
            # A second action needs the document, but otherwise the steps may as well begin while it loads.
            deadline = time.monotonic() + (10 if action != actions[-1] else self.chance.choice([0, 0.3, 1]))
            while time.monotonic() < deadline and not any("Opened" in line for line in self.app.lines[n_lines:]):
                time.sleep(0.02)
            self.play("look")


def count_messages(lines: list[str]) -> collections.Counter:
    """The app's debug messages, by their first word or two."""
    matches = (re.search(r"DEBUG: [\d:.]+ ([A-Z][a-z]+(?: [a-z]+\b)?)", line) for line in lines)
    return collections.Counter(match[1] for match in matches if match)


def soak(screen: Desktop, seed: int, log: TextIO, n_steps: int, names: list[str] | None = None) -> collections.Counter:
    """One life of the app: each scene once, or fewer if a step ends it. Gives what it reached."""
    chance = random.Random(seed)
    names = names or chance.sample(list(scenes(chance)), k=len(scenes(chance)))
    reached = collections.Counter()
    with tempfile.TemporaryDirectory() as folder, ProbedApp(screen, home := Path(folder)) as app:
        monkey = Monkey(app, home, log, chance, furnish(home))
        try:
            for name in names:
                monkey.open_scene(scenes(chance)[name])
                for _ in range(n_steps):
                    monkey.step()
                    reached.update({surface.type for surface in monkey.sight.surfaces} - set(reached))
            monkey.clear_the_way()
            app.wait_for("the app end", lambda: monkey.play("activate 0 app.quit") or monkey.drop_changes())
        except Ended:
            pass
        return reached + count_messages(app.lines) + collections.Counter(steps=monkey.n_steps)


def replay(screen: Desktop, path: Path) -> None:
    steps = [json.loads(line) for line in path.read_text().splitlines()]
    with tempfile.TemporaryDirectory() as folder, ProbedApp(screen, home := Path(folder)) as app:
        furnish(home)
        player = Player(app, home, open(home / "replayed", "w"))
        try:
            for step in steps:
                player.play(step)
                time.sleep(0.1)
        except Ended:
            pass


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--minutes", type=float, default=10)
    parser.add_argument("--seed", type=int, default=random.randrange(10**6), help="each new start of the app adds 1")
    parser.add_argument("--steps", type=int, default=30, help="in each scene")
    parser.add_argument("--scene", action="append", choices=list(scenes(random.Random())), help="only these")
    parser.add_argument("--logs", type=Path, default=Path(tempfile.gettempdir()), help="the folder for soak-SEED.log")
    parser.add_argument("--replay", type=Path, metavar="LOG")
    parser.add_argument("--threads", action="store_true", help="for a build with -Db_sanitize=thread")
    arguments = parser.parse_args()
    if arguments.threads:
        desktop.APP = BUILD / "tests/threads/platterscope-threads"
    reached, n_failures = collections.Counter(), 0
    seed, deadline = arguments.seed, time.monotonic() + 60 * arguments.minutes

    with Desktop() as screen:
        if arguments.replay:
            return replay(screen, arguments.replay)
        while time.monotonic() < deadline:
            path = arguments.logs / f"soak-{seed}.log"
            try:
                with open(path, "w") as log:
                    reached += soak(screen, seed, log, arguments.steps, arguments.scene)
                path.unlink()
                print(f"Seed {seed} was clean.", flush=True)
            except AssertionError as failure:
                n_failures += 1
                print(f"{failure}\nSeed {seed} failed. Its steps are in {path}.", flush=True)
            seed += 1
    print("Reached:", ", ".join(f"{name} {count}" for name, count in sorted(reached.items())))
    raise SystemExit(f"Failures: {n_failures}" if n_failures else 0)


if __name__ == "__main__":
    main()
