"""Create and migrate the database."""

import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from typing import Any

from django.apps import apps
from django.apps.registry import Apps
from django.conf import settings
from django.core.management import call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder
from django.utils import timezone
from filelock import FileLock

from core.journal.models import Event
from core.problems import Conflict
from core.upgrading import finish_upgrade

# An arbitrary number that nothing else uses as a PostgreSQL advisory lock.
MIGRATION_LOCK = 0x4D414353


def prepare_store() -> None:
    """Apply pending migrations, one process at a time."""
    with migration_lock():
        executor = MigrationExecutor(connection)
        ensure_not_newer(executor.loader, executor.loader.applied_migrations, "This database")
        if not connection.introspection.table_names():
            create_tables(executor.loader.graph.nodes, apps)
        elif executor.migration_plan(executor.loader.graph.leaf_nodes()):
            if connection.vendor == "sqlite" and has_events():
                _copy_before_migrating()
            call_command("migrate", verbosity=0, interactive=False, skip_checks=True)
            finish_upgrade()


def create_tables(migrations: Iterable[tuple[str, str]], models: Apps) -> None:
    """Create an empty database's tables directly, and mark the migrations as applied."""
    recorder = MigrationRecorder(connection)
    with connection.schema_editor() as editor:
        tables: list[Any] = [recorder.Migration, *models.get_models()]
        for model in tables:
            if not model._meta.proxy:
                editor.create_model(model)
        recorder.migration_qs.bulk_create(
            recorder.Migration(app=app, name=name) for app, name in migrations
        )
        call_command("createcachetable", verbosity=0)


def has_events() -> bool:
    is_migrated = Event._meta.db_table in connection.introspection.table_names()
    return is_migrated and Event.objects.exists()


def ensure_not_newer(
    loader: MigrationLoader, migrations: Iterable[tuple[str, str]], subject: str
) -> None:
    if unknown := sorted(set(migrations) - loader.disk_migrations.keys()):
        raise Conflict(
            f"{subject} is from a newer release of MACS, which has {'.'.join(unknown[0])}. "
            "Install that release.",
            code="newer_release",
        )


def time_stamp() -> str:
    return f"{timezone.now():%Y%m%dT%H%M%SZ}"


def _copy_before_migrating() -> None:
    copy = settings.DATA_FOLDER / f"macs.sqlite3.before-{time_stamp()}"
    with closing(sqlite3.connect(copy)) as target:
        connection.connection.backup(target)


@contextmanager
def migration_lock() -> Iterator[None]:
    if connection.vendor != "postgresql":
        with FileLock(settings.DATA_FOLDER / "migration.lock"):
            yield
        return
    with connection.cursor() as cursor:
        cursor.execute("SET lock_timeout = 0")
        cursor.execute("SELECT pg_advisory_lock(%s)", [MIGRATION_LOCK])
        cursor.execute("RESET lock_timeout")
        try:
            yield
        finally:
            cursor.execute("SELECT pg_advisory_unlock(%s)", [MIGRATION_LOCK])
