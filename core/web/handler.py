"""Serve Django over ASGI from a fixed pool of threads."""

import asyncio
from concurrent.futures import ThreadPoolExecutor
from tempfile import SpooledTemporaryFile
from typing import IO, Any

from django.conf import settings
from django.core import signals
from django.core.handlers.asgi import ASGIHandler
from django.http import HttpResponse, HttpResponseBase
from rest_framework.permissions import SAFE_METHODS

from core.api.errors import problem_response
from core.problems import TooLarge
from core.web.write_priority import WritePriority


class PooledASGIHandler(ASGIHandler):
    """An ASGI handler that reuses threads and database connections.

    Django's own handler creates both for every request. Here the event loop does all network I/O,
    so a client on a slow connection never ties up a thread. Writes have their own threads, so they
    never queue behind reads.
    """

    def __init__(self) -> None:
        self.load_middleware(is_async=False)
        self.readers = ThreadPoolExecutor(settings.REQUEST_THREADS, thread_name_prefix="read")
        self.writers = ThreadPoolExecutor(settings.REQUEST_THREADS, thread_name_prefix="write")
        # Python runs one thread at a time, so more redraw threads would only slow the others.
        self.redrawers = ThreadPoolExecutor(1, thread_name_prefix="redraw")
        # Residents post their addresses to the public site. A crowd of them waits in its own line.
        self.residents = ThreadPoolExecutor(1, thread_name_prefix="resident")
        self.right_of_way = WritePriority()

    async def __call__(self, scope: Any, receive: Any, send: Any) -> None:
        with SpooledTemporaryFile(max_size=settings.FILE_UPLOAD_MAX_MEMORY_SIZE) as body:
            try:
                if not await _read_body(scope, receive, body):
                    return
            except TooLarge as problem:
                response: HttpResponseBase = problem_response(problem)
            else:
                response = await self._respond_in_a_thread(scope, body)
        await self.send_response(response, send)

    async def _respond_in_a_thread(self, scope: Any, body: IO[bytes]) -> HttpResponseBase:
        run = asyncio.get_running_loop().run_in_executor
        if scope["method"] not in SAFE_METHODS:
            if scope["path"].startswith("/public/"):
                return await run(self.residents, self.respond, scope, body)
            with self.right_of_way.taken():
                return await run(self.writers, self.respond, scope, body)
        if any(name == b"macs-must-show" for name, _ in scope["headers"]):
            return await run(self.redrawers, self._redraw, scope, body)
        return await run(self.readers, self.respond, scope, body)

    def _redraw(self, scope: Any, body: IO[bytes]) -> HttpResponseBase:
        self.right_of_way.give_way()
        return self.respond(scope, body)

    def respond(self, scope: Any, body: IO[bytes]) -> HttpResponseBase:
        signals.request_started.send(sender=type(self), scope=scope)
        request, refusal = self.create_request(scope, body)
        response: Any = self.get_response(request) if request else refusal
        try:
            return _buffered(response) if response.streaming else response
        finally:
            response.close()


async def _read_body(scope: Any, receive: Any, body: IO[bytes]) -> bool:
    """Read the body, unless it is too large. False if the client left before sending it all."""
    headers = dict(scope["headers"])
    is_upload = headers.get(b"content-type", b"").startswith(b"multipart/")
    limit = settings.MAX_UPLOAD_BYTES if is_upload else settings.MAX_BODY_BYTES
    declared = int(headers.get(b"content-length", 0))
    more = True
    while more and max(declared, body.tell()) <= limit:
        message = await receive()
        if message["type"] == "http.disconnect":
            return False
        body.write(message.get("body", b""))
        more = message.get("more_body", False)
    if max(declared, body.tell()) > limit:
        raise TooLarge(f"The request body is over the limit of {limit:,} bytes.")
    if not declared and body.tell():
        # A chunked body declares no length, and DRF would treat it as empty.
        scope["headers"] = [*scope["headers"], (b"content-length", b"%d" % body.tell())]
    body.seek(0)
    return True


def _buffered(response: Any) -> HttpResponse:
    """Only static files are streamed, and they are small."""
    whole = HttpResponse(b"".join(response), status=response.status_code, headers=response.headers)
    whole.cookies = response.cookies
    return whole
