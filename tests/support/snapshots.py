"""Builds a fixture's records once, and gives later tests a copy of the rows."""

from copy import deepcopy
from dataclasses import dataclass
from datetime import datetime, timedelta

from django.db import connection, transaction
from django.utils import timezone

from core.journal.models import Event

# Tests take a fixture's records to be brand new, so an older snapshot is built again.
LIFETIME = timedelta(seconds=20)


@dataclass
class Snapshot:
    taken_at: datetime
    tables: dict[str, list]
    result: object
    arguments: tuple


_snapshots = {}


def reuse(build, *arguments, **options):
    """Does what `build(*arguments, **options)` does, by copying when it can.

    `build` may write to the database and return an object, and must change nothing else. The
    arguments are other fixtures, which the returned object may keep.
    """
    # The last event's hash tells whether the test starts from the same records as the snapshot.
    head = Event.objects.order_by("-seq").values_list("hash", flat=True).first()
    key, now = (build, head, *options.items()), timezone.now()
    for old in [k for k, each in _snapshots.items() if not now - LIFETIME < each.taken_at <= now]:
        del _snapshots[old]

    if snapshot := _snapshots.get(key):
        _write_tables(snapshot.tables)
        return _copy(snapshot.result, snapshot.arguments, arguments)

    before = read_tables()
    result = build(*arguments, **options)
    changed = {table: rows for table, rows in read_tables().items() if rows != before[table]}
    kept = _copy(result, arguments, arguments)
    _snapshots[key] = Snapshot(timezone.now(), changed, kept, arguments)
    return result


def _copy(result, old_arguments, new_arguments):
    return deepcopy(result, dict(zip(map(id, old_arguments), new_arguments, strict=True)))


def read_tables():
    """Every row as it is stored, with no conversion to Python's types that could change it."""
    tables = {}
    with connection.cursor() as cursor:
        for table in connection.introspection.table_names(cursor):
            if connection.vendor == "postgresql":
                cursor.execute(f'SELECT whole_row::text FROM "{table}" whole_row')
            else:
                cursor.execute(f'PRAGMA table_info("{table}")')
                # An expression has no declared type, so the driver leaves its value alone.
                columns = ", ".join(f'+"{each[1]}"' for each in cursor.fetchall())
                cursor.execute(f'SELECT {columns} FROM "{table}" NOT INDEXED')
            tables[table] = cursor.fetchall()
    return tables


def _write_tables(tables):
    with transaction.atomic(), connection.cursor() as cursor:
        for table, rows in tables.items():
            cursor.execute(f'DELETE FROM "{table}"')
            if connection.vendor == "postgresql":
                cursor.execute(
                    f'INSERT INTO "{table}" SELECT * FROM unnest(%s::text[]::"{table}"[])',
                    [[text for (text,) in rows]],
                )
            elif rows:
                places = ", ".join(["%s"] * len(rows[0]))
                cursor.executemany(f'INSERT INTO "{table}" VALUES ({places})', rows)
