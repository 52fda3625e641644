"""Verify an archive using only the file. No database or local key is needed."""

import zlib
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from hashlib import file_digest
from pathlib import Path
from typing import Any
from zipfile import BadZipFile, ZipFile

import orjson

from core.archives import layout
from core.journal import signing
from core.journal.chain import hash_event
from core.problems import Conflict, Invalid

MAX_MANIFEST_BYTES = 20 * 2**20


@dataclass
class ArchiveCheck:
    manifest: layout.Manifest
    events: int = 0
    withheld: int = 0
    faults: list[str] = field(default_factory=list)


def check_archive(path: Path) -> ArchiveCheck:
    try:
        with ZipFile(path) as archive:
            found = ArchiveCheck(_read_manifest(archive, path))
            found.faults += _faults_in_members(archive, found.manifest)
            if layout.JOURNAL in archive.namelist():
                found.faults += _faults_in_journal(archive, found)
            return found
    except OSError as error:
        raise Invalid(f"Cannot read {path}: {error.strerror or error}.") from error
    except (BadZipFile, zlib.error, EOFError, RuntimeError) as error:
        raise Invalid(f"{path} is damaged, or is not an archive: {error}.") from error
    except (KeyError, TypeError, ValueError, AttributeError) as error:
        raise Invalid(f"{path} is not an archive, or was altered: {error}.") from error


def _read_manifest(archive: ZipFile, path: Path) -> layout.Manifest:
    with archive.open(layout.MANIFEST) as member:
        manifest: layout.Manifest = orjson.loads(member.read(MAX_MANIFEST_BYTES))
    if manifest["kind"] != layout.KIND:
        raise Invalid(f"{path} is a backup. Restore it into an empty folder, then verify that.")
    if manifest["format"] > layout.FORMAT:
        raise Conflict("This archive is from a newer release of MACS.", code="newer_release")
    return manifest


def _faults_in_members(archive: ZipFile, manifest: layout.Manifest) -> Iterator[str]:
    names = Counter(each.filename for each in archive.infolist() if not each.is_dir())
    signature = archive.read(layout.SIGNATURE).decode()
    if not signing.is_signed(archive.read(layout.MANIFEST), signature, by=manifest["public_key"]):
        yield "the manifest was altered after it was signed"
    for name, copies in names.items():
        if copies > 1 or name not in {*manifest["files"], layout.MANIFEST, layout.SIGNATURE}:
            yield f"{name} was added"
    for name in {layout.JOURNAL: "", **manifest["files"]}:
        if name not in names:
            yield f"{name} is missing"
            continue
        with archive.open(name) as member:
            if file_digest(member, "sha256").hexdigest() != manifest["files"][name]:  # type: ignore[arg-type]
                yield f"{name} was altered"


def _faults_in_journal(archive: ZipFile, found: ArchiveCheck) -> Iterator[str]:
    head: dict[str, Any] = {"seq": 0, "hash": ""}
    records: dict[str, dict[Any, str]] = defaultdict(dict)
    with archive.open(layout.JOURNAL) as journal:
        for entry in map(orjson.loads, journal):
            found.events += 1
            if entry.get("withheld"):
                found.withheld += 1
            else:
                event = layout.as_event(entry)
                layout.apply_event(records, event)
                if hash_event(event, head["hash"]) != event.hash:
                    yield f"{event} was altered, or follows one that is missing"
            head = {"seq": entry["seq"], "hash": entry["hash"]}
    if head != found.manifest["checkpoint"]:
        yield f"the journal does not end at event {found.manifest['checkpoint']['seq']}, as signed"
    for kind, latest in records.items():
        name, expected = (
            layout.records_member(kind),
            [orjson.loads(each) for each in latest.values()],
        )
        if name in archive.namelist() and orjson.loads(archive.read(name)) != expected:
            yield f"{name} does not match the journal"
