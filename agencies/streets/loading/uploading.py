"""Receiving an extract in parts, so that its size is no obstacle and a broken upload can resume."""

from typing import IO

from django.utils import timezone

from agencies.streets.extracts.formats import HEAD_BYTES, detect_format
from agencies.streets.loading.models import StreetLoad, StreetLoadPart
from agencies.streets.loading.storing import check_size
from core.access.actor import Actor
from core.journal.work import action
from core.journal.write_lock import yield_to_writers
from core.problems import Conflict, Invalid

Status = StreetLoad.Status

# Each transaction stores this much of a file, so that no other write waits long.
PART_BYTES = 2**20


def begin_load(
    *, actor: Actor, name: str, size: int, whole: bool, first_part: IO[bytes]
) -> StreetLoad:
    """Refuse a file of the wrong kind or size before the rest of it is sent."""
    check_size(size)
    head = first_part.read(HEAD_BYTES)
    detect_format(head)
    if len(head) > size:
        raise _past_the_end(size)
    first_part.seek(0)
    load = _find_or_create(actor=actor, name=name, size=size, whole=whole, head=head)
    return add_part(actor=actor, load=load, offset=0, content=first_part)


@action
def _find_or_create(*, actor: Actor, name: str, size: int, whole: bool, head: bytes) -> StreetLoad:
    """The same file, sent again before it has been loaded, carries on where it stopped."""
    actor.authorize_administrator()
    assert actor.account
    details = {"name": name, "size": size, "whole": whole}
    for load in StreetLoad.objects.filter(status__in=StreetLoad.UNFINISHED, **details):
        first = load.parts.filter(offset=0).first()
        if first is None or head.startswith(bytes(first.data)):
            return load
    return StreetLoad.objects.create(account=actor.account, **details)


def add_part(*, actor: Actor, load: StreetLoad, offset: int, content: IO[bytes]) -> StreetLoad:
    """Store the bytes that begin at `offset`. Any that have already arrived are ignored."""
    while data := content.read(PART_BYTES):
        _store_part(actor=actor, load=load, offset=offset, data=data)
        offset += len(data)
        yield_to_writers()
    return load


@action
def _store_part(*, actor: Actor, load: StreetLoad, offset: int, data: bytes) -> None:
    _lock(actor, load)
    if load.status in (Status.CANCELED, Status.FAILED):
        raise _wrong_status(load)
    if offset + len(data) > load.size:
        raise _past_the_end(load.size)
    if offset > load.received:
        raise Conflict(
            f"Only {load.received:,} bytes have arrived.",
            field="offset",
            next_step="Send the part that begins at `received`.",
        )
    if new := data[load.received - offset :]:
        StreetLoadPart.objects.create(load=load, offset=load.received, data=new)
        load.received += len(new)
        _save(load, Status.WAITING if load.received == load.size else Status.UPLOADING)


@action
def retry_load(*, actor: Actor, load: StreetLoad, whole: bool = False) -> StreetLoad:
    _lock(actor, load)
    if load.status in (Status.WAITING, Status.LOADING) and load.whole >= whole:
        return load
    if not load.can_retry:
        raise _wrong_status(load)
    assert actor.account
    load.account, load.whole = actor.account, whole or load.whole
    load.problem, load.percent, load.attempts = None, 0, 0
    return _save(load, Status.WAITING)


@action
def cancel_load(*, actor: Actor, load: StreetLoad) -> StreetLoad:
    _lock(actor, load)
    if load.status in (Status.LOADED, Status.UNCHANGED):
        raise Conflict(
            f"{load} has already been loaded.", next_step="To undo that, remove its streets."
        )
    return _save(load, Status.CANCELED)


def _lock(actor: Actor, load: StreetLoad) -> None:
    actor.authorize_administrator()
    load.refresh_from_db(from_queryset=StreetLoad.objects.select_for_update())


def _save(load: StreetLoad, status: str) -> StreetLoad:
    load.status, load.updated_at = status, timezone.now()
    load.save()
    return load


def _past_the_end(size: int) -> Invalid:
    return Invalid(f"This runs past the end of the file, which has {size:,} bytes.", field="file")


def _wrong_status(load: StreetLoad) -> Conflict:
    return Conflict(
        f"The status of the load of {load} is “{load.status}.”", next_step="Send the file again."
    )
