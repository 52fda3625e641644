"""Real mail and web servers on this machine, each started by the test that uses it."""

import socket
from email import message_from_bytes, policy
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread

from aiosmtpd.controller import Controller


class MailServer:
    def __init__(self):
        self.received, self.is_failing, self.unknown = [], False, set()
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        self.controller = Controller(self, hostname="127.0.0.1", port=self.port)

    def __enter__(self):
        self.controller.start()
        return self

    def __exit__(self, *raised):
        self.controller.stop()

    async def handle_RCPT(self, server, session, envelope, address, options):
        if address in self.unknown:
            return "550 No such mailbox"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        if self.is_failing:
            return "451 Try later"
        self.received.append(message_from_bytes(envelope.content, policy=policy.default))
        return "250 OK"


class Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers["Content-Length"]))
        self.server.posted.append((self.server.status, body, dict(self.headers)))
        self.answer(self.server.status, b"")

    def do_GET(self):
        self.server.fetched.append(self.path)
        page = self.server.pages.get(self.path)
        if isinstance(page, str):
            self.answer(302, b"", Location=page)
        else:
            self.answer(200 if page else 404, page or b"")

    def answer(self, status, body, **headers):
        self.send_response(status)
        for name, value in {"Content-Length": len(body), **headers}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *said):
        pass


class WebServer(ThreadingHTTPServer):
    """Takes posts with its `status`, and serves its `pages`: bytes, or an address to go to."""

    def __init__(self, host="127.0.0.1", tls=None):
        super().__init__((host, 0), Handler)
        self.status, self.pages, self.posted, self.fetched = 200, {}, [], []
        self.url = f"{'https' if tls else 'http'}://{host}:{self.server_port}"
        if tls:
            self.socket = tls.wrap_socket(self.socket, server_side=True)
        Thread(target=self.serve_forever, args=[0.01], daemon=True).start()

    def __exit__(self, *raised):
        self.shutdown()
        self.server_close()

    def handle_error(self, request, address):
        """A client that hangs up early is what some tests are about."""
