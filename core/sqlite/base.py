"""Django's SQLite backend, with `fold_text`, and caches for converting SQL and UUIDs."""

from functools import lru_cache
from typing import Any
from uuid import UUID

from django.db.backends.sqlite3 import base, operations

from core.folding import fold_text

# Longer SQL is not cached. It comes from bulk inserts, and rarely repeats.
MAX_CACHED_SQL_LENGTH = 10_000

_parsed_id = lru_cache(8000)(UUID)


@lru_cache(1000)
def _converted(query: str) -> str:
    return base.SQLiteCursorWrapper.convert_query(None, query)  # type: ignore[arg-type]


class Cursor(base.SQLiteCursorWrapper):
    def convert_query(self, query: str, *, param_names: Any = None) -> str:
        if param_names is None and len(query) < MAX_CACHED_SQL_LENGTH:
            return _converted(query)
        return super().convert_query(query, param_names=param_names)


class Operations(operations.DatabaseOperations):
    def convert_uuidfield_value(self, value: str | None, *column: object) -> UUID | None:
        return None if value is None else _parsed_id(value)


class DatabaseWrapper(base.DatabaseWrapper):
    ops_class = Operations

    def get_new_connection(self, conn_params: dict[str, Any]) -> Any:
        connection = super().get_new_connection(conn_params)
        connection.create_function(
            "fold_text", 1, lambda text: text and fold_text(text), deterministic=True
        )
        return connection

    def create_cursor(self, name: Any = None) -> Cursor:
        cursor: Cursor = self.connection.cursor(factory=Cursor)
        return cursor
