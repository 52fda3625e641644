"""A bad link between the browser and the server, on loopback."""

import socket
import threading
from contextlib import suppress


class Link:
    """`up`; `cut`, which resets connections; `silent`, which swallows everything; or
    `losing_replies`, which lets writes arrive and then drops their connection."""

    def __init__(self, server_port):
        self.server_port, self.state, self.sockets = server_port, "up", []
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.port = self.listener.getsockname()[1]
        threading.Thread(target=self._accept, daemon=True).start()

    def set(self, state):
        was, self.state = self.state, state
        if state == "cut" or was == "silent":
            sockets, self.sockets = self.sockets, []
            self._hang_up(*sockets)

    def close(self):
        self.set("cut")
        self._hang_up(self.listener)

    def _accept(self):
        with suppress(OSError):
            while True:
                browser, _ = self.listener.accept()
                try:
                    server = socket.create_connection(("127.0.0.1", self.server_port))
                except OSError:
                    self._hang_up(browser)
                    continue
                self.sockets += [browser, server]
                wrote = threading.Event()
                for ends in [(browser, server, wrote, False), (server, browser, wrote, True)]:
                    threading.Thread(target=self._carry, args=ends, daemon=True).start()

    def _carry(self, source, destination, wrote, is_reply):
        with suppress(OSError):
            while (data := source.recv(65536)) and self.state != "cut":
                if self.state == "losing_replies" and data.startswith(b"POST "):
                    wrote.set()
                if is_reply and wrote.is_set():
                    break
                if self.state != "silent":
                    destination.sendall(data)
        self._hang_up(source, destination)

    @staticmethod
    def _hang_up(*sockets):
        for each in sockets:
            with suppress(OSError):
                each.shutdown(socket.SHUT_RDWR)
            each.close()
