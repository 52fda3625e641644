"""Django's SQLite backend, less a tenth of a write's time spent rewriting the same SQL."""

from functools import lru_cache
from typing import Any

from django.db.backends.sqlite3 import base

# A bulk insert's SQL is long, and seldom the same twice.
LONGEST_KEPT = 10_000


@lru_cache(1000)
def _converted(query: str) -> str:
    return base.SQLiteCursorWrapper.convert_query(None, query)  # type: ignore[arg-type]


class Cursor(base.SQLiteCursorWrapper):
    def convert_query(self, query: str, *, param_names: Any = None) -> str:
        if param_names is None and len(query) < LONGEST_KEPT:
            return _converted(query)
        return super().convert_query(query, param_names=param_names)


class DatabaseWrapper(base.DatabaseWrapper):
    def create_cursor(self, name: Any = None) -> Cursor:
        cursor: Cursor = self.connection.cursor(factory=Cursor)
        return cursor
