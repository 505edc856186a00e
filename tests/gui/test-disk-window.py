"""The disk window: a file of tracks is read, picked from, mended with another capture, and saved."""

from desktop import App, Desktop
from flux_disk import contents, payload, scp, stream, track
from harness import Case, main

DISK = "^disk.scp – Disk$"
INNER_RING_OF_HEAD_1 = (590, 175)
SAVE_LINK = (1230, 609)


class DiskWindow(Case):
    def choose(self, app, title, path, opening):
        app.wait_for(title, lambda: app.windows(title), opening)
        app.focus(title)
        app.press("ctrl+l", "ctrl+a")
        app.xdotool("type", "--delay", 2, path)
        app.dismiss(title, "Return")

    def test_a_disk_is_read_mended_and_saved(self):
        tracks = {(c, h): track(c, h, bad=[2] if (c, h) == (1, 1) else []) for c in range(2) for h in range(2)}
        again = self.write("again.raw", stream(track(1, 1)))
        desktop = self.enterContext(Desktop())
        app = self.enterContext(App(desktop, self.scratch, self.write("disk.scp", scp(tracks))))
        app.expect("Disk read: 11 of 12 sectors are verified. 1 track is still needed.")
        app.focus(DISK)
        app.xdotool("windowraise", app.windows(DISK)[0])

        app.expect("Chose Cylinder 1, head 1", lambda: app.click(*INNER_RING_OF_HEAD_1))
        app.press("alt+o")
        app.expect(r"Chose C1.H1.S2$")
        app.focus("Platterscope$")
        app.xdotool("windowraise", app.windows("Platterscope$")[0])
        self.choose(app, "^Save the Unverified Bytes$", self.scratch / "doubt", lambda: app.click(*SAVE_LINK))
        doubt = self.scratch / "doubt.unverified.bin"
        app.wait_for("the bytes", doubt.exists)
        self.assertEqual(doubt.read_bytes()[:-1], payload(1, 1, 2)[:-1])

        app.focus(DISK)
        self.choose(app, "^Add Captures of the Disk$", again, lambda: app.press("ctrl+o"))
        app.expect("Disk read: 12 of 12 sectors are verified.$")
        app.focus(DISK)
        self.choose(app, "^Save the Disk’s Image$", self.scratch / "whole", lambda: app.press("ctrl+s"))
        app.expect("All hold verified data")
        self.assertEqual((self.scratch / "whole.img").read_bytes(), contents(range(2), range(2)))
        app.focus(DISK)
        self.assertEqual(app.quit(), 0)


main()
