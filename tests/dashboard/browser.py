"""Drives headless Chromium through its DevTools pipe, with real mouse and keyboard events."""
import base64
import json
import os
import select
import shutil
import signal
import subprocess
import tempfile
import time

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
PATIENCE = 60  # seconds; only a failing test waits this long
FLAGS = [
    "--headless", "--remote-debugging-pipe", "--disable-gpu", "--disable-quic", "--no-first-run",
    "--disable-background-networking", "--disable-component-update", "--disable-sync",
    "--disable-dev-shm-usage", "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]
KEYS = {"Enter": 13, "ArrowDown": 40, "ArrowUp": 38}


class Browser:
    def __init__(self):
        self._profile = tempfile.TemporaryDirectory(prefix="hyperfast-chromium-",
                                                    ignore_cleanup_errors=True)
        flags = FLAGS + (["--no-sandbox"] if os.geteuid() == 0 else [])
        # Chromium wants its pipe on descriptors 3 and 4.
        self._process = subprocess.Popen(
            ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null', "sh", CHROMIUM, *flags,
             f"--user-data-dir={self._profile.name}", "about:blank"],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, bufsize=0,
            start_new_session=True)
        self._unread = b""
        self._calls = 0
        self.events = []

    def close(self):
        os.killpg(self._process.pid, signal.SIGKILL)
        self._process.communicate()
        self._profile.cleanup()

    def _receive(self):
        while b"\0" not in self._unread:
            assert select.select([self._process.stdout], [], [], PATIENCE)[0], "Chromium is silent"
            chunk = self._process.stdout.read(1 << 16)
            assert chunk, "Chromium ended"
            self._unread += chunk
        message, _, self._unread = self._unread.partition(b"\0")
        return json.loads(message)

    def call(self, method, session=None, **parameters):
        self._calls += 1
        message = {"id": self._calls, "method": method, "params": parameters}
        if session:
            message["sessionId"] = session
        self._process.stdin.write(json.dumps(message).encode() + b"\0")
        while (reply := self._receive()).get("id") != self._calls:
            self.events.append(reply)
        assert "error" not in reply, f"{method}: {reply['error']}"
        return reply["result"]


class Page:
    """A new tab, so with an empty session storage."""

    def __init__(self, browser, url, width=1360, height=820, scale=1):
        self._browser = browser
        self._target = browser.call("Target.createTarget", url="about:blank")["targetId"]
        self._session = browser.call("Target.attachToTarget", targetId=self._target,
                                     flatten=True)["sessionId"]
        for domain in "Log", "Network", "Runtime":
            self.call(f"{domain}.enable")
        self.call("Emulation.setDeviceMetricsOverride", width=width, height=height,
                  deviceScaleFactor=scale, mobile=False)
        self.call("Page.navigate", url=url)

    def close(self):
        self._browser.call("Target.closeTarget", targetId=self._target)

    def reload(self):
        def documents():
            self._browser.call("Browser.getVersion")  # reads the events that are waiting
            return len(self.events("Runtime.executionContextCreated"))
        before = documents()
        self.call("Page.reload")
        self.expect(lambda: documents() > before)

    def call(self, method, **parameters):
        return self._browser.call(method, self._session, **parameters)

    def events(self, method):
        return [event["params"] for event in self._browser.events
                if event.get("sessionId") == self._session and event.get("method") == method]

    def evaluate(self, expression):
        reply = self.call("Runtime.evaluate", expression=expression, returnByValue=True)
        assert "exceptionDetails" not in reply, reply["exceptionDetails"]
        return reply["result"].get("value")

    def each(self, selector, value="e.textContent"):
        """An expression in `e`, for each element that matches."""
        return self.evaluate(f"[...document.querySelectorAll({json.dumps(selector)})]"
                             f".map((e) => {value})")

    def text(self, selector):
        return "".join(self.each(selector))

    def expect(self, read, expected=True):
        """Waits until `read()` gives what is expected."""
        deadline = time.monotonic() + PATIENCE
        while (found := read()) != expected:
            assert time.monotonic() < deadline, f"expected {expected!r}, found {found!r}"
            time.sleep(0.02)

    def expect_text(self, selector, expected):
        self.expect(lambda: self.text(selector), expected)

    def centre_of(self, selector):
        box = self.each(selector, "e.getBoundingClientRect().toJSON()")[0]
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def mouse(self, kind, point, **parameters):
        self.call("Input.dispatchMouseEvent", type=kind, x=point[0], y=point[1], **parameters)

    def hover(self, selector):
        self.mouse("mouseMoved", self.centre_of(selector))

    def drag(self, start, end):
        self.mouse("mousePressed", start, button="left", clickCount=1)
        self.mouse("mouseMoved", end, button="left")
        self.mouse("mouseReleased", end, button="left", clickCount=1)

    def click(self, selector):
        point = self.centre_of(selector)
        self.drag(point, point)

    def type(self, text):
        self.call("Input.insertText", text=text)

    def press(self, key):
        for kind in "keyDown", "keyUp":
            self.call("Input.dispatchKeyEvent", type=kind, key=key, windowsVirtualKeyCode=KEYS[key],
                      text="\r" if key == "Enter" else "")

    def focus(self, selector):
        self.each(selector, "e.focus()")

    def choose(self, selector, value):
        """Goes to an option of a drop-down list with the arrow keys."""
        now, wanted = self.each(selector, "[e.selectedIndex, [...e.options].findIndex("
                                f"(option) => option.value === {json.dumps(value)})]")[0]
        assert wanted >= 0, f"{selector} does not offer {value}"
        self.focus(selector)
        for _ in range(abs(wanted - now)):
            self.press("ArrowDown" if wanted > now else "ArrowUp")

    def screenshot(self):
        """As PNG."""
        return base64.b64decode(self.call("Page.captureScreenshot")["data"])
