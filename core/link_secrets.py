"""Secrets for links. Each is derived from a record's id, so it does not need to be stored."""

from typing import TypeVar
from uuid import UUID

from django.db.models import QuerySet
from django.utils.crypto import constant_time_compare, salted_hmac

from core.records import Record

R = TypeVar("R", bound=Record)


def secret_for(record: Record) -> str:
    seal = salted_hmac(f"link to {record.subject_kind}", record.id.hex, algorithm="sha256")
    return record.id.hex + seal.hexdigest()[:32]


def record_for_secret(secret: str, records: QuerySet[R]) -> R | None:
    try:
        record = records.filter(pk=UUID(secret[:32])).first()
    except ValueError:
        return None
    return record if record and constant_time_compare(secret, secret_for(record)) else None
