"""Runs the app on a private X server, works it with xdotool, and follows its debug messages."""

import os
import re
import subprocess
import threading
import time

from harness import APP

PATIENCE = 90  # seconds: only a failure waits this long, however loaded the machine is


class Desktop:
    """An X server with no window manager, so the window lies at the top left corner."""

    def __init__(self, size="1400x800"):
        reader, writer = os.pipe()
        command = ["Xvfb", "-displayfd", str(writer), "-screen", "0", f"{size}x24", "-nolisten", "tcp", "-noreset"]
        self.server = subprocess.Popen(command, pass_fds=[writer], stderr=subprocess.DEVNULL)
        os.close(writer)
        with os.fdopen(reader) as pipe:
            self.display = f":{int(pipe.readline())}"

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.server.terminate()
        self.server.wait()


class App:
    def __init__(self, desktop, home, *arguments, **environment):
        kept = ("PATH", "UBSAN_OPTIONS", "G_SLICE")
        self.environment = {name: os.environ[name] for name in kept if name in os.environ} | {
            "DISPLAY": desktop.display,
            "HOME": str(home),
            "XDG_RUNTIME_DIR": str(home),
            "LC_ALL": "C.UTF-8",
            "GSK_RENDERER": "cairo",
            "GTK_A11Y": "none",
            "GSETTINGS_BACKEND": "memory",
            "G_DEBUG": "fatal-warnings",
            "G_MESSAGES_DEBUG": "platterscope",
            "ASAN_OPTIONS": "detect_leaks=0",  # GTK and Mesa never free their globals
            **environment,
        }
        self.lines = []
        self.n_seen = 0
        self.process = subprocess.Popen(
            [APP, *map(str, arguments)],
            env=self.environment,
            cwd=home,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            errors="replace",
        )
        self.listener = threading.Thread(target=self.listen)
        self.listener.start()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        self.listener.join()
        self.process.stdin.close()
        self.process.stdout.close()

    def listen(self):
        for line in self.process.stdout:
            self.lines.append(line.rstrip())

    def wait_for(self, what, condition, nudge=None, interval=2):
        """Gives the condition's first true value. `nudge` repeats an input that may have come too early."""
        deadline = time.monotonic() + PATIENCE
        next_nudge = 0
        while True:
            alive = self.listener.is_alive()
            if found := condition():
                return found
            if not alive or time.monotonic() > deadline:
                raise AssertionError("\n".join([f"Never saw {what}. The app said:", *self.lines[-60:]]))
            if nudge and time.monotonic() > next_nudge:
                nudge()
                next_nudge = time.monotonic() + interval
                interval *= 1.5
            time.sleep(0.02)

    def expect(self, pattern, nudge=None):
        """Waits for a message later than the last one that was expected, and gives the match."""

        def find():
            for number in range(self.n_seen, len(self.lines)):
                if match := re.search(pattern, self.lines[number]):
                    self.n_seen = number + 1
                    return match
            return None

        return self.wait_for(f"“{pattern}”", find, nudge)

    def xdotool(self, *arguments):
        done = subprocess.run(["xdotool", *map(str, arguments)], env=self.environment, capture_output=True, text=True)
        return done.stdout.split()

    def windows(self, title):
        return self.xdotool("search", "--onlyvisible", "--name", title)

    def focus(self, title):
        window = self.wait_for(f"the window “{title}”", lambda: self.windows(title))[0]
        self.xdotool("windowfocus", "--sync", window)

    def press(self, *keys):
        self.xdotool("key", *keys)

    def click(self, x, y, button=1):
        self.xdotool("mousemove", x, y, "click", button)

    def drag(self, x, y, to_x):
        self.xdotool("mousemove", x, y, "mousedown", 1, "mousemove", (x + to_x) // 2, y, "mousemove", to_x, y)
        self.xdotool("mouseup", 1)

    def dismiss(self, title, key):
        # With the pointer off every window, a key that comes after this one has closed goes nowhere.
        self.xdotool("mousemove", 5000, 5000)
        self.wait_for(f"“{title}” close", lambda: not self.windows(title), lambda: self.press(key), interval=0.3)

    def choose_file(self, path):
        self.press("ctrl+o")
        self.focus("^Open a File$")
        self.press("ctrl+l")
        self.xdotool("type", "--delay", 2, path)
        self.dismiss("^Open a File$", "Return")

    def quit(self):
        """Gives the exit status."""
        self.press("ctrl+q")
        return self.process.wait(PATIENCE)
