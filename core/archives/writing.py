from collections import defaultdict
from collections.abc import Iterable, Iterator
from hashlib import sha256
from typing import IO
from uuid import UUID
from zipfile import ZIP_DEFLATED, ZipFile

import orjson
from django.db.models import Max, Min
from django.utils import timezone

from core.access.policy import Viewer
from core.api.encoding import encode
from core.archives import layout
from core.journal import signing
from core.journal.chain import hash_event
from core.journal.models import Checkpoint, Event
from core.journal.queries import withheld_from
from core.problems import Conflict
from core.records import RECORD_TYPES, Scope

# The name and content of each file in the zip.
Members = Iterable[tuple[str, bytes]]


def write_archive(
    file: IO[bytes], scope: Scope, title: str, viewer: Viewer | None, documents: Members
) -> None:
    """Write the archive. For an event that the viewer may not see, write only its seq and hash."""
    files: dict[str, str] = {}
    records: dict[str, dict[UUID, str]] = defaultdict(dict)
    readable = {
        right: viewer is None or viewer.may(right, scope.ref)
        for right in {model.read_right for model in RECORD_TYPES.values()}
    }
    withheld = set(withheld_from(viewer).values_list("seq", flat=True)) if viewer else set()
    with ZipFile(file, "w", ZIP_DEFLATED) as archive:

        def add(name: str, content: bytes) -> None:
            archive.writestr(name, content)
            files[name] = sha256(content).hexdigest()

        digest = sha256()
        with archive.open(layout.JOURNAL, "w", force_zip64=True) as journal:
            for event in _checked_chain(scope):
                entry = {"seq": event.seq, "hash": event.hash, "withheld": True}
                if (
                    readable[RECORD_TYPES[event.subject_kind].read_right]
                    and event.seq not in withheld
                ):
                    entry = layout.as_entry(event)
                    layout.apply_event(records, event)
                line = encode(entry) + b"\n"
                journal.write(line)
                digest.update(line)
        files[layout.JOURNAL] = digest.hexdigest()

        for kind, latest in sorted(records.items()):
            listed = [orjson.loads(each) for each in latest.values()]
            add(layout.records_member(kind), orjson.dumps(listed, option=orjson.OPT_INDENT_2))
        for name, content in documents:
            add(name, content)

        manifest: layout.Manifest = {
            "kind": layout.KIND,
            "format": layout.FORMAT,
            "scope": str(scope.ref),
            "title": title,
            "made_at": timezone.now().isoformat("T", "seconds"),
            "made_by": viewer.account.display_name if viewer else "Command line",
            "public_key": signing.public_key(),
            "checkpoint": {"seq": event.seq, "hash": event.hash},
            "files": files,
        }
        statement = orjson.dumps(manifest, option=orjson.OPT_INDENT_2)
        archive.writestr(layout.MANIFEST, statement)
        archive.writestr(layout.SIGNATURE, signing.sign_bytes(statement))


def _checked_chain(scope: Scope) -> Iterator[Event]:
    """Yield the scope's events, checking each, so that an altered chain is never signed."""
    events = Event.objects.filter(scope_id=scope.id)
    span = events.aggregate(first=Min("seq"), last=Max("seq"))
    seqs = set(events.values_list("seq", flat=True))
    covering = Checkpoint.objects.filter(seq__gte=span["first"], previous_seq__lt=span["last"])
    signed = {seq: h for each in covering.iterator() for seq, h in each.heads if seq in seqs}
    previous = ""
    for event in events.order_by("seq").iterator():
        if event.hash != hash_event(event, previous) or event.hash != signed.get(
            event.seq, event.hash
        ):
            raise Conflict(
                f"The journal has been altered, at or before event {event.seq}.",
                code="journal_altered",
                next_step="Have an administrator run `macs verify`.",
            )
        previous = event.hash
        yield event
