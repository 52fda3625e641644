"""Requests to addresses that people give us. None reaches a private network unless allowed."""

import socket
import ssl
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from ipaddress import ip_address
from typing import TYPE_CHECKING

from django.conf import settings

from core.problems import Invalid

if TYPE_CHECKING:
    import httpx

TIMEOUT_SECONDS, MOST_REDIRECTS = 10, 3


class Unreachable(Exception):
    """Says why, in words for the person who gave the address."""


def check_address(url: str, *, field: str) -> None:
    """As far as can be told with no look-up, which would hold the store's lock."""
    try:
        host = _parse(url).raw_host.decode()
        with suppress(socket.gaierror):
            _addresses("127.0.0.1" if host == "localhost" else host, socket.AI_NUMERICHOST)
    except Unreachable as error:
        raise Invalid(str(error), code="address_not_allowed", field=field) from None


def post(url: str, content: bytes, headers: Mapping[str, str]) -> int:
    """The reply's status. A redirect is not followed, and the body is not read."""
    with _open("POST", url, content, headers) as reply:
        return reply.status_code


def fetch(url: str, *, most_bytes: int) -> bytes:
    give_up = time.monotonic() + 3 * TIMEOUT_SECONDS
    for _ in range(MOST_REDIRECTS + 1):
        with _open("GET", url, None, {"Accept-Encoding": "identity"}) as reply:
            if reply.has_redirect_location:
                url = str(_parse(url).join(reply.headers["Location"]))
                continue
            if not reply.is_success:
                raise Unreachable(f"It answered {reply.status_code}.")
            body = bytearray()
            # Raw, so that a small compressed reply cannot unpack to any size.
            for chunk in reply.iter_raw():
                body += chunk
                if len(body) > most_bytes:
                    raise Unreachable(f"It is over the limit of {most_bytes:,} bytes.")
                if time.monotonic() > give_up:
                    raise Unreachable("It is too slow.")
            return bytes(body)
    raise Unreachable("It redirects too often.")


@contextmanager
def _open(
    method: str, url: str, content: bytes | None, headers: Mapping[str, str]
) -> Iterator["httpx.Response"]:
    import httpx

    named = _parse(url)
    host = named.raw_host.decode()
    headers = {**headers, "Host": named.netloc.decode(), "User-Agent": "MACS"}
    # The machine's own authorities, which may include an agency's.
    trusted = named.scheme == "https" and ssl.create_default_context()
    try:
        *others, last = _addresses(host)
        with httpx.Client(timeout=TIMEOUT_SECONDS, trust_env=False, verify=trusted) as client:

            def send(address: str) -> httpx.Response:
                # To the very address that was checked, whatever a second look-up would give.
                request = client.build_request(
                    method,
                    named.copy_with(host=address),
                    content=content,
                    headers=headers,
                    extensions={"sni_hostname": host},
                )
                return client.send(request, stream=True)

            for address in others:
                with suppress(httpx.ConnectError, httpx.ConnectTimeout):
                    reply = send(address)
                    break
            else:
                reply = send(last)
            yield reply
    except (OSError, httpx.HTTPError, httpx.InvalidURL) as error:
        raise Unreachable(f"It could not be reached: {error or 'no answer'}.") from error


def _parse(url: str) -> "httpx.URL":
    import httpx

    with suppress(httpx.InvalidURL, UnicodeError):
        parsed = httpx.URL(url)
        parsed.raw_host.decode().encode("idna")
        if parsed.scheme in {"http", "https"} and parsed.host and (parsed.port or 0) < 2**16:
            return parsed
    raise Unreachable("This must be an address that begins with https:// or http://.")


def _addresses(host: str, flags: int = 0) -> list[str]:
    found = socket.getaddrinfo(host, None, type=socket.SOCK_STREAM, flags=flags)
    addresses = list(dict.fromkeys(str(each[4][0]) for each in found))
    for each in map(ip_address, addresses):
        address = getattr(each, "ipv4_mapped", None) or each
        is_public = address.is_global and not (address.is_multicast or address.is_reserved)
        if not is_public and not any(address in allowed for allowed in settings.ALLOWED_NETWORKS):
            raise Unreachable(
                f"{host} is on a private network. An administrator can allow it, with "
                "MACS_ALLOWED_NETWORKS."
            )
    return addresses
