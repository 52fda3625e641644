import os
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

MACS = str(Path(sys.executable).with_name("macs"))


@dataclass(frozen=True)
class Server:
    port: int
    pid: int
    seconds_to_start: float

    @property
    def host(self) -> str:
        return f"127.0.0.1:{self.port}"

    @property
    def megabytes(self) -> float:
        status = Path(f"/proc/{self.pid}/status").read_text()
        return int(status.partition("VmRSS:")[2].split()[0]) * 1024 / 1e6


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return int(probe.getsockname()[1])


def macs(*arguments: str, folder: str) -> str:
    environment = os.environ | {"MACS_DATA": folder}
    return subprocess.check_output([MACS, *arguments], env=environment, text=True).strip()


@contextmanager
def serving(folder: str = "") -> Iterator[Server]:
    """Run `macs serve`, by default on the database that the benchmark has open."""
    port = free_port()
    settings = {"MACS_DATA": folder} if folder else {}
    with running([MACS, "serve", "--port", str(port)], port, settings) as server:
        yield server


@contextmanager
def running(command: list[str], port: int, settings: dict[str, str]) -> Iterator[Server]:
    began = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, env=os.environ | settings)
    try:
        _wait_for(port, process)
        yield Server(port, process.pid, time.perf_counter() - began)
    finally:
        process.terminate()
        # The baseline server can wait forever on disconnected sockets.
        with suppress(subprocess.TimeoutExpired):
            process.wait(15)
        process.kill()
        process.wait()


def _wait_for(port: int, process: subprocess.Popen[bytes]) -> None:
    """Wait until the server sends any response."""
    while process.poll() is None:
        with suppress(OSError), socket.create_connection(("127.0.0.1", port), 60) as link:
            link.sendall(b"GET /readyz HTTP/1.1\r\nHost: localhost\r\n\r\n")
            if link.recv(1):
                return
        time.sleep(0.02)
    raise RuntimeError(f"{process.args!r} did not start.")
