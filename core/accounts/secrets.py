"""Random secrets that are shown once and stored as digests."""

import secrets
from hashlib import sha256


def new_secret(prefix: str = "") -> str:
    return prefix + secrets.token_urlsafe(32)


def digest_of(secret: str) -> str:
    # A fast hash is enough: 256 random bits cannot be guessed.
    return sha256(secret.encode(errors="replace")).hexdigest()
