"""A real installation: the `macs` command, its processes, and a store of its own."""

import json
import os
import shutil
import socket
import sqlite3
import subprocess
import sys
import time
from contextlib import closing, suppress
from pathlib import Path
from urllib.parse import urlencode

import httpx
import psycopg
from websockets.sync.client import connect

from tests.support.client import Caller

MACS = str(Path(sys.executable).with_name("macs"))


def eventually(check, seconds=180):
    give_up = time.monotonic() + seconds
    while time.monotonic() < give_up:
        with suppress(httpx.TransportError):
            if result := check():
                return result
        time.sleep(0.1)
    raise AssertionError("It never happened.")


class Installation:
    def __init__(self, folder, database_url="", redis_url=""):
        self.folder, self.database_url = folder, database_url
        own = {"MACS_DATA": str(folder), "DATABASE_URL": database_url, "REDIS_URL": redis_url}
        self.environment = os.environ | own
        self.processes, self.clients = [], []
        self.log = folder / "server.log"
        self.admin_token = None

    def copy_from(self, template):
        """Start with another embedded installation's store and administrator."""
        shutil.copytree(template.folder, self.folder, dirs_exist_ok=True)
        self.admin_token = template.admin_token

    def run(self, *arguments):
        return subprocess.run(
            [MACS, *arguments],
            env=self.environment,
            cwd=self.folder,
            capture_output=True,
            text=True,
        )

    def start(self, *arguments, **options):
        process = subprocess.Popen(
            [MACS, *arguments], env=self.environment, cwd=self.folder, **options
        )
        self.processes.append(process)
        return process

    def serve(self, command="serve", port=0):
        """Start a server. What it prints is then in `self.printed`."""
        with socket.create_server(("127.0.0.1", port)) as probe:
            self.port = probe.getsockname()[1]
        output = self.folder / f"printed-{self.port}.txt"
        with output.open("w") as printed, self.log.open("a") as log:
            self.server = self.start(command, "--port", str(self.port), stdout=printed, stderr=log)
        http = httpx.Client(base_url=f"http://127.0.0.1:{self.port}", timeout=120, trust_env=False)
        self.clients.append(http)
        eventually(lambda: http.get("/readyz").is_success)
        self.printed = output.read_text()
        return http

    def add_administrator(self):
        assert self.run("user", "add", "admin", "--admin").returncode == 0
        self.admin_token = self.run("token", "admin").stdout.strip()

    def administrator(self, http):
        if self.admin_token is None:
            self.add_administrator()
        return Caller(http, self.admin_token)

    def sql(self, statement):
        if self.database_url:
            connection = psycopg.connect(self.database_url)
        else:
            connection = sqlite3.connect(self.folder / "macs.sqlite3")
        with closing(connection):
            connection.execute(statement)
            connection.commit()

    def stop(self):
        for http in self.clients:
            http.close()
        for process in self.processes:
            process.kill()
            process.wait()
        if self.log.exists():
            print(self.log.read_text(), file=sys.stderr)


def open_stream(http, caller, after, max_queue=None, **query):
    query = urlencode({"after": after, **query})
    return connect(
        f"ws://{http.base_url.netloc.decode()}/api/v1/stream/?{query}",
        additional_headers={"Authorization": f"Bearer {caller.token}"},
        proxy=None,
        max_size=None,
        max_queue=max_queue,
    )


def read_until(stream, cursor):
    events = []
    while True:
        frame = json.loads(stream.recv(timeout=60))
        events += frame.get("events", [])
        if frame["cursor"] >= cursor:
            return events, frame["cursor"]
