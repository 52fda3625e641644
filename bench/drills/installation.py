"""The processes of an installation that a drill may kill and start again."""

import os
import subprocess
from pathlib import Path

import httpx

from bench.server import MACS, free_port
from bench.waiting import until


class Installation:
    def __init__(self, folder: str, **settings: str) -> None:
        own = {"MACS_DATA": folder, "DATABASE_URL": "", "REDIS_URL": "", "MACS_URL": ""}
        # Small, so that a stalled reader is cut off within the drill.
        own |= {"MACS_MAX_SOCKET_BACKLOG_BYTES": "20000", "MACS_HEARTBEAT_SECONDS": "1"}
        self.folder, self.environment = folder, os.environ | own | settings
        self.commands: dict[str, list[str]] = {}
        self.processes: dict[str, subprocess.Popen[bytes]] = {}
        self.ports: list[int] = []

    def __enter__(self) -> "Installation":
        return self

    def __exit__(self, *error: object) -> None:
        for name in self.processes:
            self.kill(name)

    def run(self, *arguments: str) -> subprocess.CompletedProcess[str]:
        command = [MACS, *arguments]
        return subprocess.run(command, env=self.environment, capture_output=True, text=True)

    def serve(self, name: str) -> None:
        self.ports.append(port := free_port())
        self.start(name, "serve", "--port", str(port))

    def start(self, name: str, *arguments: str) -> None:
        """Start a process, or restart it if no arguments are given.

        PostgreSQL sees it as `name`.
        """
        command = self.commands.setdefault(name, [MACS, *arguments])
        with Path(self.folder, "drill.log").open("ab") as log:
            environment = self.environment | {"PGAPPNAME": name}
            self.processes[name] = subprocess.Popen(
                command, env=environment, stdout=log, stderr=log
            )

    def kill(self, name: str) -> None:
        self.processes[name].kill()
        self.processes[name].wait()

    def wait_until_ready(self) -> None:
        # One client for all attempts, since making one loads every trusted certificate.
        with httpx.Client(timeout=30, trust_env=False) as http:
            for port in self.ports:
                address = f"http://127.0.0.1:{port}/readyz"
                until(
                    lambda address=address: http.get(address).is_success,
                    "a web process",
                    httpx.TransportError,
                )
