"""Writers and listeners that follow the API documentation and record everything they see."""

import json
import socket
import threading
import time
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from itertools import count, cycle
from typing import Any
from uuid import uuid4

import httpx
from websockets.exceptions import WebSocketException
from websockets.sync.client import connect

from bench.drills.checker import DrillLog, ListenerLog
from bench.drills.installation import Installation
from bench.waiting import TIMEOUT_SECONDS, until

WRITERS, PAUSE_SECONDS = 3, 0.1
PADDING = "All quiet. " * 150
AGENCIES = ["alder", "birch"]


class Traffic:
    """Two agencies, each with an incident that the other may not see, and an EOC with tasks."""

    def __init__(self, installation: Installation) -> None:
        self.installation, self.seen = installation, DrillLog()
        installation.run("user", "add", "admin", "--admin").check_returncode()
        self.token = installation.run("token", "admin").stdout.strip()
        self.reading, self._stopping = threading.Event(), threading.Event()
        self._last_seq: float = float("inf")
        self._threads = ThreadPoolExecutor(16)
        self._writing: list[Future[None]] = []
        self._listening: list[Future[None]] = []

    def __enter__(self) -> "Traffic":
        self.reading.set()
        self.eoc = self._call("eocs/", name="Drill EOC", jurisdictions=[])["id"]
        tokens, self.incidents = zip(*map(self._set_up_agency, AGENCIES), strict=True)
        # A task's owner can see the EOC, so use a person who has no account.
        agency = self._all("agencies/")[0]["id"]
        self.owner = self._call("people/", agency=agency, name="Clerk")["id"]
        after = self._call("rules/")["cursor"]
        for name, token, incident in zip(AGENCIES, tokens, self.incidents, strict=True):
            for number in range(2):
                heard = ListenerLog({f"incident:{incident}"}, after)
                self.seen.listeners[f"{name} {number}"] = heard
                self._listening.append(self._threads.submit(self._listen, token, heard, number))
        self._writing = [self._threads.submit(self._write, each) for each in range(WRITERS)]
        return self

    def __exit__(self, *error: object) -> None:
        self._stopping.set()
        self.reading.set()
        try:
            if error[0] is None:
                self._collect_results()
        finally:
            self._last_seq = 0
            self._threads.shutdown()

    def wait_for_writes(self, more: int = 5) -> None:
        wanted = len(self.seen.acknowledged) + more
        until(lambda: len(self.seen.acknowledged) >= wanted, "writes to succeed")

    def wait_for_refusal(self) -> None:
        before = len(self.seen.refusals)
        until(lambda: len(self.seen.refusals) > before, "a write to be refused")

    def _collect_results(self) -> None:
        for each in self._writing:
            each.result()
        pending = f"deadlines/?scope={self.eoc}&status=pending"
        until(lambda: not self._all(pending), "the deadlines to pass")
        seen = self.seen
        seen.entries, seen.tasks = self._all("log-entries/"), self._all("tasks/")
        seen.journal = self._all("events/")
        self._last_seq = seen.journal[-1]["seq"]
        for each in self._listening:
            each.result(TIMEOUT_SECONDS)
        verified = self.installation.run("verify")
        seen.verify_error = verified.stderr if verified.returncode else ""

    def _set_up_agency(self, name: str) -> tuple[str, str]:
        agency = self._call("agencies/", name=name, code=name)["id"]
        account = self._call("accounts/", username=name)["id"]
        self._call("memberships/", agency=agency, account=account)
        incident = self._call("incidents/", name=f"{name} fire", agency=agency)["id"]
        return self._call("tokens/", account=account)["secret"], incident

    def _write(self, writer: int) -> None:
        ports = cycle(self.installation.ports)
        with self._client() as http:
            for number in count():
                if self._stopping.wait(PAUSE_SECONDS):
                    return
                text, route = f"{writer}.{number}", "log-entries"
                body = {"incident": self.incidents[number % 2], "text": f"{text} {PADDING}".strip()}
                if number % 7 == 0:
                    due_at = (datetime.now(UTC) + timedelta(seconds=2)).isoformat()
                    body = {"scope": self.eoc, "text": text, "due_at": due_at, "owner": self.owner}
                    route = "tasks"
                self._send_until_acknowledged(http, ports, route, body)

    def _send_until_acknowledged(
        self, http: httpx.Client, ports: Iterator[int], route: str, body: Any
    ) -> None:
        key, give_up_at = {"Idempotency-Key": uuid4().hex}, time.monotonic() + TIMEOUT_SECONDS
        while body["text"] not in self.seen.acknowledged:
            if time.monotonic() > give_up_at:
                self.seen.abandoned.append(body["text"])
                return
            self._try(http, f"http://127.0.0.1:{next(ports)}/api/v1/{route}/", body, key)

    def _try(self, http: httpx.Client, address: str, body: Any, key: dict[str, str]) -> None:
        try:
            reply = http.post(address, json=body, headers=key)
        except httpx.TransportError:
            self.seen.broken_requests += 1
        else:
            if reply.is_success:
                self.seen.acknowledged[body["text"]] = reply.json()["id"]
                return
            self.seen.refusals.append((reply.status_code, reply.headers.get("Retry-After")))
        time.sleep(PAUSE_SECONDS)

    def _listen(self, token: str, heard: ListenerLog, number: int) -> None:
        """The second of each pair stalls on demand, behind a small buffer."""
        ports, cursor = cycle(self.installation.ports[:: -1 if number else 1]), heard.after
        while cursor < self._last_seq:
            port, link = next(ports), socket.socket()
            link.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
            with link, suppress(OSError, WebSocketException):
                link.connect(("127.0.0.1", port))
                address = f"ws://127.0.0.1:{port}/api/v1/stream/?after={cursor}"
                headers = {"Authorization": f"Bearer {token}"}
                with connect(
                    address, sock=link, additional_headers=headers, max_queue=1, close_timeout=1
                ) as stream:
                    heard.connections += 1
                    while cursor < self._last_seq:
                        if number:
                            self.reading.wait()
                        frame = json.loads(stream.recv(timeout=15))
                        heard.events += frame.get("events", [])
                        cursor = frame["cursor"]
            time.sleep(PAUSE_SECONDS)

    def _client(self) -> httpx.Client:
        headers = {"Authorization": f"Bearer {self.token}"}
        return httpx.Client(headers=headers, timeout=60, trust_env=False)

    def _call(self, route: str, **body: object) -> Any:
        with self._client() as http:
            address = f"http://127.0.0.1:{self.installation.ports[0]}/api/v1/{route}"
            reply = http.post(address, json=body) if body else http.get(address)
        return reply.raise_for_status().json()

    def _all(self, route: str) -> list[Any]:
        page = self._call(
            route if "limit=" in route else f"{route}{'&' if '?' in route else '?'}limit=1000"
        )
        rest = self._all(page["next"].partition("/api/v1/")[2]) if page["next"] else []
        return [*page["results"], *rest]
