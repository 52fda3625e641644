"""Checkpoint signatures, and a copy of the newest checkpoint kept outside the database."""

import os
from pathlib import Path

import orjson
from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey, Ed25519PublicKey
from django.conf import settings
from django.forms import model_to_dict

from core.journal.models import Checkpoint


def _key(key: str = "") -> Ed25519PrivateKey:
    return Ed25519PrivateKey.from_private_bytes(bytes.fromhex(key or settings.JOURNAL_KEY))


def _statement(checkpoint: Checkpoint) -> bytes:
    return orjson.dumps([checkpoint.seq, checkpoint.previous_seq, checkpoint.heads])


def copy_path() -> Path:
    return Path(settings.DATA_FOLDER, f"checkpoint-{settings.STORE_NAME}.json")


def sign(checkpoint: Checkpoint, *, key: str = "") -> str:
    """Sign with the key that this process started with, unless another is given."""
    return _key(key).sign(_statement(checkpoint)).hex()


def is_genuine(checkpoint: Checkpoint) -> bool:
    return is_signed(_statement(checkpoint), checkpoint.signature, by=public_key())


def public_key() -> str:
    return _key().public_key().public_bytes_raw().hex()


def sign_bytes(statement: bytes) -> str:
    return _key().sign(statement).hex()


def is_signed(statement: bytes, signature: str, *, by: str) -> bool:
    try:
        key = Ed25519PublicKey.from_public_bytes(bytes.fromhex(by))
        key.verify(bytes.fromhex(signature), statement)
    except (InvalidSignature, ValueError):
        return False
    return True


def save_copy(checkpoint: Checkpoint) -> None:
    draft = copy_path().with_suffix(f".{checkpoint.seq}.tmp")
    with draft.open("wb") as file:
        file.write(orjson.dumps(model_to_dict(checkpoint)))
        file.flush()
        os.fsync(file.fileno())
    draft.replace(copy_path())


def read_copy() -> Checkpoint | None:
    path = copy_path()
    return Checkpoint(**orjson.loads(path.read_bytes())) if path.exists() else None
