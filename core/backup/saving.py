from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

import orjson
from django.conf import settings
from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.db.models import BinaryField, Model
from django.utils import timezone

from core.backup.layout import BACKED_UP_FILE, FORMAT, MANIFEST, Manifest, Table, as_line, tables_in
from core.files import new_file
from core.problems import Conflict
from core.snapshot import read_snapshot
from core.store import ensure_not_newer, has_events


def back_up(path: Path) -> Manifest:
    """Write a consistent snapshot of the database, without migrating it or blocking writers."""
    if not has_events():
        raise Conflict(
            "This installation is empty. Check that MACS_DATA is correct.",
            code="nothing_to_back_up",
        )
    with new_file(path) as file, ZipFile(file, "w", ZIP_DEFLATED) as archive, read_snapshot():
        return _write_database(archive)


def _write_database(archive: ZipFile) -> Manifest:
    loader = MigrationLoader(connection)
    migrations = sorted(loader.applied_migrations)
    ensure_not_newer(loader, migrations, "This database")
    files = [each for each in settings.DATA_FOLDER.iterdir() if BACKED_UP_FILE.fullmatch(each.name)]
    for each in files:
        archive.writestr(f"files/{each.name}", each.read_bytes())
    manifest: Manifest = {
        "kind": "backup",
        "format": FORMAT,
        "made_at": timezone.now().isoformat("T", "seconds"),
        "migrations": migrations,
        "tables": {
            name: _write_table(archive, name, model)
            for name, model in tables_in(loader.project_state(migrations).apps).items()
        },
        "files": sorted(each.name for each in files),
    }
    archive.writestr(MANIFEST, orjson.dumps(manifest))
    return manifest


def _write_table(archive: ZipFile, name: str, model: type[Model]) -> Table:
    fields = model._meta.concrete_fields
    table: Table = {"columns": [each.attname for each in fields], "rows": 0}
    holds_files = any(isinstance(each, BinaryField) for each in fields)
    rows = model._base_manager.order_by("pk").values_list(*table["columns"])
    with archive.open(f"tables/{name}.jsonl", "w", force_zip64=True) as member:
        for row in rows.iterator(chunk_size=1 if holds_files else 200):
            member.write(as_line(row))
            table["rows"] += 1
    return table
