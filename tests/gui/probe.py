"""The app with probe.c preloaded: fenced in, and able to say what it shows and how much memory it holds."""

import os
import queue
import signal
from dataclasses import dataclass
from pathlib import Path

import desktop
from harness import BUILD, ROOT

SETTINGS = {
    "glib-2.0/settings/keyfile": "[org/platterscope/Platterscope]\ntrace-memory=256\n",
    # With no window manager, GTK 4.8 shows a title bar's menu itself, never frees it, and then trips over it.
    "gtk-4.0/settings.ini": "[Settings]\ngtk-titlebar-right-click=none\ngtk-enable-animations={animates}\n",
}
# They are about POSIX mutexes, which only the libraries have.
NO_MUTEX_REPORTS = "report_mutex_bugs=0:detect_deadlocks=0"


class Ended(Exception):
    """The app has exited."""


@dataclass
class Target:
    type: str
    x: int
    y: int
    width: int
    height: int


@dataclass
class Surface:
    kind: str  # window, modal or popover
    type: str
    xid: str
    targets: list[Target]


@dataclass
class Sight:
    n_tasks: int
    heap: int
    chooser: str  # empty, open, folder, or save with the suggested suffix
    surfaces: list[Surface]  # the windows, oldest first, and then the popovers


def parse_surface(text: str) -> Surface:
    head, *targets = (part.split() for part in text.split("|"))
    return Surface(*head, [Target(name, *map(int, box)) for name, *box in targets])


class ProbedApp(desktop.App):
    def __init__(self, screen: desktop.Desktop, home: Path, animates: bool = True, **environment: str):
        self.answers: queue.Queue[str | None] = queue.Queue()
        for name, text in SETTINGS.items():
            (home / ".config" / name).parent.mkdir(parents=True)
            (home / ".config" / name).write_text(text.format(animates=int(animates)))
        fence = {
            "LD_PRELOAD": str(BUILD / "tests/gui/probe.so"),
            "TMPDIR": str(home),
            "GSETTINGS_BACKEND": "keyfile",
            "G_SLICE": "always-malloc",
            "GLIBC_TUNABLES": "glibc.malloc.tcache_count=0",  # or freed blocks that threads cache count as in use
            "ASAN_OPTIONS": "detect_leaks=0:verify_asan_link_order=0:handle_abort=1:handle_sigtrap=1",
            "UBSAN_OPTIONS": "halt_on_error=1:print_stacktrace=1",
            "TSAN_OPTIONS": f"halt_on_error=1:{NO_MUTEX_REPORTS}:suppressions={ROOT}/tests/threads/libraries.supp",
            "TZ": "UTC0",  # see threads/test-threads.py
            "GSETTINGS_SCHEMA_DIR": str(BUILD / "data"),
        }
        super().__init__(screen, home, **fence | environment)

    def __enter__(self) -> "ProbedApp":
        """No input is sent before the probe has answered, and so none to an app without its fence."""
        try:
            self.wait_for("a window", lambda: self.order("look").surfaces)
        except BaseException:
            self.__exit__()
            raise
        return self

    def listen(self) -> None:
        for line in self.process.stdout:
            (self.answers.put if line.startswith("Probe: ") else self.lines.append)(line.rstrip("\n"))
        self.answers.put(None)

    def failure(self, what: str) -> AssertionError:
        return AssertionError("\n".join([f"{what} The app said:", *self.lines[-150:]]))

    def order(self, text: str) -> Sight:
        try:
            os.write(self.process.stdin.fileno(), f"{text}\n".encode())
        except BrokenPipeError:
            pass
        try:
            answer = self.answers.get(timeout=desktop.PATIENCE)
        except queue.Empty:
            self.process.send_signal(signal.SIGABRT)  # ASan then says where it was
            self.listener.join(desktop.PATIENCE)
            raise self.failure("The window hung.") from None
        if answer is None and self.process.wait() != 0:
            raise self.failure(f"The app ended with status {self.process.returncode}.")
        if answer is None:
            raise Ended
        head, *surfaces = answer.split("\t")
        _, n_tasks, heap, chooser = head.split(" ", 3)
        return Sight(int(n_tasks), int(heap), chooser, [parse_surface(surface) for surface in surfaces])

    def settle(self) -> None:
        self.wait_for("the workers return", lambda: self.order("rest").n_tasks == 0)
