import gc
import ipaddress
import signal
import socket
import sys
from argparse import ArgumentParser
from contextlib import nullcontext, suppress
from typing import Any

import uvicorn
from django.conf import settings
from django.core.management import CommandError
from django.db import OperationalError, connection, connections
from django.urls import get_resolver

from agencies.inventory.travel import current_router
from agencies.places.gazetteer import current_gazetteer
from agencies.streets.derived import kept_ready
from config.celery import app
from console.administration.setup.links import first_run_path
from core.deadlines.embedded import run_schedule_in_threads
from core.journal.verification import sign_checkpoint
from core.management.base import StoreCommand, port_number
from core.upgrading import prepare_to_serve


class Command(StoreCommand):
    help = "Run the server."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--host", default="127.0.0.1", help="default: this machine only")
        parser.add_argument("--port", default=8000, type=port_number, help="default: 8000")

    def handle(self, *, host: str, port: int, **options: Any) -> None:
        listener = listen(host, port)
        bound, port = listener.getsockname()[:2]
        if not ipaddress.ip_address(bound).is_loopback and not settings.PUBLIC_URL:
            # On a command post's network, the laptop's address is not known in advance.
            settings.ALLOWED_HOSTS.append("*")
        server = uvicorn.Server(
            uvicorn.Config(
                "config.asgi:application",
                lifespan="off",
                log_config=None,
                access_log=False,
                server_header=False,
                forwarded_allow_ips=settings.TRUSTED_PROXIES,
                ws="websockets-sansio",
                ws_max_size=4096,
                ws_per_message_deflate=False,
                timeout_keep_alive=75,
                timeout_graceful_shutdown=5,
            )
        )
        prepare_to_serve()
        self.announce(settings.PUBLIC_URL or local_url(bound, port))
        connection.close()
        _warm_up(server)
        # uvicorn re-raises the signal after it stops. Catch it, so that the cleanup below runs.
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        schedule = nullcontext() if settings.CLUSTER else run_schedule_in_threads(app)
        with schedule, kept_ready(current_gazetteer, current_router), suppress(KeyboardInterrupt):
            server.run(sockets=[listener])
        with suppress(OperationalError):
            sign_checkpoint()
        connections.close_all()

    def announce(self, url: str) -> None:
        self.stdout.write(f"MACS is at {url}/ (data in {settings.DATA_FOLDER})")
        if path := first_run_path():
            self.stdout.write(f"Create the administrator at {url}{path}")
        self.stdout.flush()


def _warm_up(server: uvicorn.Server) -> None:
    """Load everything now, and exclude it from garbage collection, which pauses all threads."""
    server.config.load()
    get_resolver().reverse_dict  # noqa: B018
    gc.freeze()
    # Closed sockets are freed only by a full collection. With this threshold, Python runs one
    # whenever the old objects have grown by a quarter.
    gc.set_threshold(20_000, 10, 0)
    # A write releases the GIL at each query. Do not make it wait the default 5 ms each time.
    sys.setswitchinterval(0.0002)


def listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server((host, port), family=family, backlog=2048)
    except OSError as error:
        raise CommandError(
            f"Cannot listen on {host} port {port}: {error.strerror}. Try another --host or --port."
        ) from error
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def local_url(address: str, port: int) -> str:
    if ipaddress.ip_address(address).is_unspecified:
        address = "localhost"
    return f"http://[{address}]:{port}" if ":" in address else f"http://{address}:{port}"
