import zlib
from collections.abc import Iterable, Iterator
from datetime import datetime
from pathlib import Path
from zipfile import BadZipFile, ZipFile

import orjson
from django.conf import settings
from django.core.management.color import no_style
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.models import Model

from core.backup.incident_numbers import IncidentNumber, skip_lost_numbers
from core.backup.layout import BACKED_UP_FILE, FORMAT, MANIFEST, Manifest, Table, tables_in
from core.journal import signing
from core.journal.gaps import open_gap
from core.problems import Conflict, Invalid
from core.store import (
    create_tables,
    ensure_not_newer,
    has_events,
    migration_lock,
    prepare_store,
    time_stamp,
)

BATCH_BYTES = 2**20


def restore(path: Path, *, last_issued: Iterable[IncidentNumber] = ()) -> Manifest:
    """Load a backup into the schema of the release that made it, then migrate as usual."""
    try:
        with ZipFile(path) as archive, migration_lock():
            manifest = _read_manifest(archive)
            if has_events():
                raise Conflict(
                    "This installation already has records. Restore into an empty one.",
                    code="not_empty",
                )
            tables = _make_tables(manifest)
            with transaction.atomic():
                for name, table in manifest["tables"].items():
                    _load(archive, name, table, tables[name])
                _reset_sequences(list(tables.values()))
                open_gap(key=_journal_key(archive, manifest))
                skip_lost_numbers(datetime.fromisoformat(manifest["made_at"]), last_issued)
                # Do this before the commit, so that records never exist without their keys.
                _restore_files(archive, manifest)
    except OSError as error:
        raise Invalid(f"Cannot use {error.filename or path}: {error.strerror}.") from error
    except (BadZipFile, zlib.error, EOFError) as error:
        raise Invalid(f"{path} is damaged, or is not a backup: {error}.") from error
    prepare_store()
    return manifest


def _read_manifest(archive: ZipFile) -> Manifest:
    if damaged := archive.testzip():
        raise BadZipFile(f"{damaged} does not match its checksum")
    try:
        manifest: Manifest = orjson.loads(archive.read(MANIFEST))
        kind, is_newer = manifest["kind"], manifest["format"] > FORMAT
    except (KeyError, TypeError, ValueError):
        raise BadZipFile("it has no manifest") from None
    if kind != "backup":
        raise BadZipFile(f"its kind is {kind}")
    if is_newer:
        raise Conflict("This backup is from a newer release of MACS.", code="newer_release")
    return manifest


def _make_tables(manifest: Manifest) -> dict[str, type[Model]]:
    """Create the backup's tables. An empty database with a newer schema is migrated backward."""
    executor = MigrationExecutor(connection)
    migrations = [(app, name) for app, name in manifest["migrations"]]
    ensure_not_newer(executor.loader, migrations, "This backup")
    ensure_not_newer(executor.loader, executor.loader.applied_migrations, "This database")
    models = executor.loader.project_state(migrations).apps
    if connection.introspection.table_names():
        executor.migrate(list({app: (app, name) for app, name in sorted(migrations)}.values()))
    else:
        create_tables(migrations, models)
    return tables_in(models)


def _load(archive: ZipFile, name: str, table: Table, model: type[Model]) -> None:
    # Clear the table first. Even an installation with no records can have a counter row.
    with connection.cursor() as cursor:
        cursor.execute(f"DELETE FROM {connection.ops.quote_name(model._meta.db_table)}")
    readers = {each.attname: each.to_python for each in model._meta.concrete_fields}

    def read(line: bytes) -> Model:
        values = zip(table["columns"], orjson.loads(line), strict=True)
        return model(**{column: readers[column](value) for column, value in values})

    loaded = 0
    for lines in _batches(archive, f"tables/{name}.jsonl"):
        loaded += len(model._base_manager.bulk_create(map(read, lines), batch_size=500))
    if loaded != table["rows"]:
        raise BadZipFile(f"{name} has {loaded:,} rows instead of {table['rows']:,}")


def _batches(archive: ZipFile, member: str) -> Iterator[list[bytes]]:
    if member not in archive.namelist():
        raise BadZipFile(f"it does not contain {member}")
    with archive.open(member) as file:
        while lines := file.readlines(BATCH_BYTES):
            yield lines


def _reset_sequences(models: list[type[Model]]) -> None:
    with connection.cursor() as cursor:
        for statement in connection.ops.sequence_reset_sql(no_style(), models):
            cursor.execute(statement)


def _journal_key(archive: ZipFile, manifest: Manifest) -> str:
    """Return the key that the restored installation will use, which this process has not read."""
    if "journal.key" in manifest["files"]:
        return archive.read("files/journal.key").decode().strip()
    return str(settings.JOURNAL_KEY)


def _restore_files(archive: ZipFile, manifest: Manifest) -> None:
    """Restore the key files. Files from an earlier database are renamed, never deleted."""
    folder, stamp = settings.DATA_FOLDER, time_stamp()
    has_been_used = any(folder.glob("checkpoint-*.json"))

    def set_aside(path: Path) -> None:
        path.rename(path.with_name(f"{path.name}.before-{stamp}"))

    # The checkpoint copy may be newer than the backup, which would block journal signing.
    if signing.copy_path().exists():
        set_aside(signing.copy_path())
    for name in filter(BACKED_UP_FILE.fullmatch, manifest["files"]):
        path, content = folder / name, archive.read(f"files/{name}")
        if has_been_used and path.exists() and path.read_bytes() != content:
            set_aside(path)
        path.write_bytes(content)
