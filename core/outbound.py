"""HTTP requests to user-supplied URLs. Private networks are blocked unless they are allowed."""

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

TIMEOUT_SECONDS, MAX_REDIRECTS = 10, 3


class Unreachable(Exception):
    """A request failed. The message is written for the user who supplied the URL."""


def check_address(url: str, *, field: str) -> None:
    """Check a URL without a DNS lookup, which would keep the database locked while it ran."""
    try:
        host = _parse(url).raw_host.decode()
        with suppress(socket.gaierror):
            _addresses("127.0.0.1" if host == "localhost" else host, socket.AI_NUMERICHOST)
    except Unreachable as error:
        raise Invalid(str(error), code="address_not_allowed", field=field) from None


def post(url: str, content: bytes, headers: Mapping[str, str]) -> int:
    """Send a POST and return the status. Redirects are not followed, and the body is not read."""
    with _open("POST", url, content, headers) as reply:
        return reply.status_code


def fetch(url: str, *, most_bytes: int) -> bytes:
    give_up = time.monotonic() + 3 * TIMEOUT_SECONDS
    for _ in range(MAX_REDIRECTS + 1):
        with _open("GET", url, None, {"Accept-Encoding": "identity"}) as reply:
            if reply.has_redirect_location:
                url = str(_parse(url).join(reply.headers["Location"]))
                continue
            if not reply.is_success:
                raise Unreachable(f"The server responded with status {reply.status_code}.")
            body = bytearray()
            # Read raw bytes, so that a small compressed response cannot expand without limit.
            for chunk in reply.iter_raw():
                body += chunk
                if len(body) > most_bytes:
                    raise Unreachable(f"The response is over the limit of {most_bytes:,} bytes.")
                if time.monotonic() > give_up:
                    raise Unreachable("The server is too slow.")
            return bytes(body)
    raise Unreachable("The server redirects too many times.")


@contextmanager
def _open(
    method: str, url: str, content: bytes | None, headers: Mapping[str, str]
) -> Iterator["httpx.Response"]:
    import httpx

    named = _parse(url)
    host = named.raw_host.decode()
    headers = {**headers, "Host": named.netloc.decode(), "User-Agent": "MACS"}
    # Use the system's certificate authorities, which may include an agency's own.
    trusted = named.scheme == "https" and ssl.create_default_context()
    try:
        *others, last = _addresses(host)
        with httpx.Client(timeout=TIMEOUT_SECONDS, trust_env=False, verify=trusted) as client:

            def send(address: str) -> httpx.Response:
                # Connect to the IP address that was checked. A second lookup could return another.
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
        raise Unreachable(f"The server could not be reached: {error or 'no answer'}.") from error


def _parse(url: str) -> "httpx.URL":
    import httpx

    with suppress(httpx.InvalidURL, UnicodeError):
        parsed = httpx.URL(url)
        parsed.raw_host.decode().encode("idna")
        if parsed.scheme in {"http", "https"} and parsed.host and (parsed.port or 0) < 2**16:
            return parsed
    raise Unreachable("This must be a URL that begins with https:// or http://.")


def _addresses(host: str, flags: int = 0) -> list[str]:
    found = socket.getaddrinfo(host, None, type=socket.SOCK_STREAM, flags=flags)
    addresses = list(dict.fromkeys(str(each[4][0]) for each in found))
    for each in map(ip_address, addresses):
        address = getattr(each, "ipv4_mapped", None) or each
        is_public = address.is_global and not (address.is_multicast or address.is_reserved)
        if not is_public and not any(address in allowed for allowed in settings.ALLOWED_NETWORKS):
            raise Unreachable(
                f"{host} is on a private network. An administrator can allow it with "
                "MACS_ALLOWED_NETWORKS."
            )
    return addresses
