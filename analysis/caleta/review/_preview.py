"""Serve a report's draft to this computer alone, and build it again on every save."""

import html
import subprocess
import sys
import tempfile
import threading
import uuid
from collections.abc import Callable, Sequence
from contextlib import suppress
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from caleta._project import Project
from caleta.errors import InputError

_LOOPBACK = "127.0.0.1"
_EMPTY = '<!DOCTYPE html><html><head><meta charset="utf-8"><title>Caleta</title></head><body>{}</body></html>'
_ERROR = (
    '<pre id="build-error" role="alert" style="position:fixed;inset:auto 0 0;z-index:9;max-height:50vh;margin:0;'
    'padding:1rem;overflow:auto;background:#7d1616;color:white;white-space:pre-wrap">{}</pre>'
)
_RELOAD = """<script>setInterval(async () => {{
  const answer = await fetch("/version").catch(() => null);
  if (answer?.ok && (await answer.text()) !== "{}") location.reload();
}}, 500);</script>"""


class Preview(ThreadingHTTPServer):
    """Serves one page from memory, and no file."""

    def __init__(self, port: int) -> None:
        try:
            super().__init__((_LOOPBACK, port), _Handler)
        except OSError as error:
            raise InputError(f"--port {port}: {error.strerror}. Choose another.") from None
        self.address = f"http://{_LOOPBACK}:{self.server_port}/"
        self._draft = _EMPTY.format("")
        self.show(_EMPTY.format("<p>Building…</p>"))

    def show(self, page: str, error: str = "") -> None:
        version = uuid.uuid4().hex
        before, end, after = page.rpartition("</body>")
        added = (_ERROR.format(html.escape(error)) if error else "") + _RELOAD.format(version)
        self.answers = {"/": before + added + end + after, "/version": version}

    def rebuild(self, project: Project, arguments: Sequence[str]) -> str:
        """Build with these arguments and show the draft, or the error over the last good one. Gives the messages."""
        with tempfile.TemporaryDirectory() as output:
            # In a process of its own, edited code is imported afresh and no failure can stop the server.
            command = [sys.executable, "-X", "utf8", "-m", "caleta.cli", "build", *arguments]
            done = subprocess.run(
                [*command, "--to", "html", "--engine", "embedded", "--output", output],
                cwd=project.root,
                capture_output=True,
                encoding="utf-8",
                errors="replace",
                check=False,
            )
            for page in Path(output).glob("*/*.html"):
                self._draft = page.read_text(encoding="utf-8")
        _, marker, cause = done.stderr.partition("error: ")
        error = marker + cause if done.returncode == 2 and cause else done.stderr or "The build was stopped."
        self.show(self._draft, error if done.returncode else "")
        warnings = [line for line in done.stderr.splitlines() if line.startswith("warning: ")]
        return error.strip() if done.returncode else "\n".join([*warnings, "Built."])


class _Handler(BaseHTTPRequestHandler):
    server: Preview

    def do_GET(self) -> None:
        answer = self.server.answers.get(self.path.partition("?")[0])
        # A web page elsewhere could point a name of its own at this address.
        if self.headers.get("Host", "").partition(":")[0] not in (_LOOPBACK, "localhost"):
            self.send_error(HTTPStatus.FORBIDDEN)
        elif answer is None:
            self.send_error(HTTPStatus.NOT_FOUND)
        else:
            self.send_response(HTTPStatus.OK)
            self.send_header("Content-Type", "text/html; charset=utf-8")
            self.send_header("Cache-Control", "no-store")
            self.end_headers()
            self.wfile.write(answer.encode())

    def handle(self) -> None:
        # A browser drops its connections when it reloads.
        with suppress(ConnectionError):
            super().handle()

    def log_message(self, format: str, *arguments: object) -> None:
        """The page asks twice a second, which is not worth a line."""


def serve(
    server: Preview, project: Project, arguments: Sequence[str], watched: Sequence[Path], say: Callable[[str], None]
) -> None:
    """Until interrupted."""
    from watchfiles import watch

    threading.Thread(target=server.serve_forever, daemon=True).start()
    try:
        # The first build waits for the watcher's first turn, so that no save made during it is missed.
        for turn, saves in enumerate(watch(*watched, yield_on_timeout=True, rust_timeout=200)):
            if saves or not turn:
                say(server.rebuild(project, arguments))
    finally:
        server.shutdown()
