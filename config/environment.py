"""Read settings from environment variables and the data folder."""

import os
import re
import secrets
import tempfile
from contextlib import suppress
from importlib.util import find_spec
from ipaddress import IPv4Network, IPv6Network, ip_network
from pathlib import Path
from urllib.parse import SplitResult, urlsplit
from zoneinfo import ZoneInfo

import platformdirs
import tzlocal
from django.core.exceptions import ImproperlyConfigured

MAIL_PORTS = {"smtp": 25, "smtp+tls": 587, "smtps": 465}


def default_data_folder(name: str = "macs") -> Path:
    return platformdirs.user_data_path(name, appauthor=False)


def open_data_folder() -> Path:
    folder = Path(os.environ.get("MACS_DATA") or default_data_folder()).expanduser().resolve()
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise ImproperlyConfigured(
            f"Cannot use {folder} as the data folder: {error.strerror}. "
            "Set MACS_DATA to another folder."
        ) from error
    return folder


def read_secret(path: Path) -> str:
    """Return the secret in `path`, generating it on first use, readable by its owner only."""
    if not path.exists():
        descriptor, draft = tempfile.mkstemp(dir=path.parent)
        with os.fdopen(descriptor, "w") as file:
            file.write(secrets.token_hex(32))
            file.flush()
            os.fsync(descriptor)
        # Linking fails if another process was first, so all processes read the same complete
        # secret.
        with suppress(FileExistsError):
            os.link(draft, path)
        Path(draft).unlink()
    return path.read_text().strip()


def read_number(name: str, default: int) -> int:
    value = os.environ.get(name) or str(default)
    if not value.isdecimal() or int(value) < 1:
        raise ImproperlyConfigured(f"{name} must be a whole number above zero, not {value!r}.")
    return int(value)


def read_list(name: str) -> list[str]:
    return os.environ.get(name, "").replace(",", " ").split()


def read_networks(name: str) -> list[IPv4Network | IPv6Network]:
    try:
        return [ip_network(each, strict=False) for each in read_list(name)]
    except ValueError as error:
        raise ImproperlyConfigured(
            f"{name} must list networks such as 10.1.0.0/16: {error}."
        ) from None


def read_time_zone() -> str:
    """Return the time zone in MACS_TIME_ZONE, or else the system's time zone."""
    name = os.environ.get("MACS_TIME_ZONE")
    try:
        return ZoneInfo(name or tzlocal.get_localzone_name() or "UTC").key
    except (KeyError, ValueError, OSError) as error:
        if not name:
            return "UTC"
        raise ImproperlyConfigured(
            f"MACS_TIME_ZONE must be an IANA zone such as America/Chicago, not {name!r}."
        ) from error


def read_tile_server() -> tuple[str, str]:
    """Return the map tile URL, and its origin for the content security policy."""
    url = os.environ.get("MACS_TILE_URL", "")
    origin = re.match(r"https?://[\w.-]+(:\d+)?(?=/)", url)
    if url and not (origin and all(f"{{{axis}}}" in url for axis in "zxy")):
        raise ImproperlyConfigured("MACS_TILE_URL must look like https://HOST/{z}/{x}/{y}.png.")
    return url, origin.group() if origin else ""


def read_mail_server() -> SplitResult | None:
    if not (url := os.environ.get("MACS_EMAIL_URL")):
        return None
    with suppress(ValueError):
        server = urlsplit(url)
        if server.scheme in MAIL_PORTS and server.hostname and server.port != 0:
            return server
    raise ImproperlyConfigured(
        "MACS_EMAIL_URL must look like smtp://HOST:PORT, or smtp+tls:// or smtps://USER:PASSWORD@HOST."
    )


def package_folder(name: str) -> Path:
    """Where a package is installed, without importing it."""
    spec = find_spec(name)
    if spec is None or spec.origin is None:
        raise ImproperlyConfigured(f"The package {name} is missing. Install MACS again.")
    return Path(spec.origin).parent


def read_cluster_urls() -> tuple[str, str]:
    database_url, redis_url = os.environ.get("DATABASE_URL", ""), os.environ.get("REDIS_URL", "")
    if bool(database_url) != bool(redis_url):
        raise ImproperlyConfigured(
            "Set both DATABASE_URL and REDIS_URL to run as a cluster, or neither to run embedded."
        )
    if database_url and not database_url.startswith(("postgres://", "postgresql://")):
        raise ImproperlyConfigured("DATABASE_URL must begin with postgresql://.")
    return database_url, redis_url
