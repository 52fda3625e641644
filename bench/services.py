"""Private Redis and PostgreSQL servers on loopback, which can be stopped and started."""

import os
import shutil
import subprocess
from pathlib import Path
from tempfile import mkdtemp

import redis

from bench.server import free_port
from bench.waiting import until

IS_ROOT = hasattr(os, "geteuid") and os.geteuid() == 0


def postgresql_folder() -> Path | None:
    found = shutil.which("initdb") or max(
        Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None
    )
    return Path(found).resolve().parent if found else None


def are_installed() -> bool:
    return bool(shutil.which("redis-server") and postgresql_folder())


class Redis:
    """A Redis server that saves nothing to disk, so it restarts empty."""

    def __init__(self) -> None:
        self.port = free_port()
        self.url = f"redis://127.0.0.1:{self.port}/0"

    def __enter__(self) -> "Redis":
        self.start()
        return self

    def __exit__(self, *error: object) -> None:
        self.kill()

    def start(self) -> None:
        options = ["--bind", "127.0.0.1", "--port", str(self.port), "--save", ""]
        self.process = subprocess.Popen(["redis-server", *options], stdout=subprocess.DEVNULL)
        until(lambda: redis.Redis(port=self.port).ping(), "Redis starting", redis.ConnectionError)

    def kill(self) -> None:
        self.process.kill()
        self.process.wait()


class PostgreSQL:
    def __init__(self) -> None:
        self.port = free_port()
        self.url = f"postgresql://macs@127.0.0.1:{self.port}/postgres"

    def __enter__(self) -> "PostgreSQL":
        self.folder = mkdtemp(prefix="macs-postgresql-")
        if IS_ROOT:
            shutil.chown(self.folder, "postgres")
        self._run("initdb", "-U", "macs", "-A", "trust", "-E", "UTF8", "--no-sync")
        self.start()
        return self

    def __exit__(self, *error: object) -> None:
        if Path(self.folder, "data", "postmaster.pid").exists():
            self.crash()
        shutil.rmtree(self.folder)

    def start(self) -> None:
        options = f"-h 127.0.0.1 -p {self.port} -k {self.folder}"
        self._run("pg_ctl", "-l", f"{self.folder}/log", "-o", options, "-w", "start")

    def crash(self) -> None:
        """Stop without a checkpoint, so that PostgreSQL must recover from its log."""
        self._run("pg_ctl", "-m", "immediate", "stop")

    def _run(self, program: str, *arguments: str) -> None:
        command = [f"{postgresql_folder()}/{program}", "-D", f"{self.folder}/data", *arguments]
        # PostgreSQL refuses to run as root.
        user = "postgres" if IS_ROOT else None
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL, cwd=self.folder, user=user)
