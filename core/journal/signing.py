"""Checkpoint signatures, and the copy of the newest checkpoint that SQL cannot reach."""

import os
from pathlib import Path

import orjson
from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey
from django.conf import settings
from django.forms import model_to_dict

from core.journal.models import Checkpoint


def _key() -> Ed25519PrivateKey:
    return Ed25519PrivateKey.from_private_bytes(bytes.fromhex(settings.JOURNAL_KEY))


def _statement(checkpoint: Checkpoint) -> bytes:
    return orjson.dumps([checkpoint.seq, checkpoint.previous_seq, checkpoint.heads])


def copy_path() -> Path:
    return Path(settings.DATA_FOLDER, f"checkpoint-{settings.STORE_NAME}.json")


def sign(checkpoint: Checkpoint) -> str:
    return _key().sign(_statement(checkpoint)).hex()


def is_genuine(checkpoint: Checkpoint) -> bool:
    try:
        _key().public_key().verify(bytes.fromhex(checkpoint.signature), _statement(checkpoint))
    except (InvalidSignature, ValueError):
        return False
    return True


def keep_copy(checkpoint: Checkpoint) -> None:
    draft = copy_path().with_suffix(f".{checkpoint.seq}.tmp")
    with draft.open("wb") as file:
        file.write(orjson.dumps(model_to_dict(checkpoint)))
        file.flush()
        os.fsync(file.fileno())
    draft.replace(copy_path())


def read_copy() -> Checkpoint | None:
    path = copy_path()
    return Checkpoint(**orjson.loads(path.read_bytes())) if path.exists() else None
