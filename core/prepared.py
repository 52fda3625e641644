"""Queries that are built and compiled once, for the reads that every write makes.

The ORM takes twenty times as long to turn a queryset into SQL as SQLite takes to run it, and one
write, with its rules and permission checks, makes about fifty queries. So each query is built once
with stand-in values, and later calls put their real values where the stand-ins were.
"""

import sys
from collections.abc import Callable, Set
from datetime import UTC, datetime, timedelta
from functools import lru_cache
from types import CodeType, FunctionType
from typing import Any, TypeVar
from uuid import UUID, uuid4

from django.core.exceptions import EmptyResultSet
from django.db import DEFAULT_DB_ALIAS, connections
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.models import Model, QuerySet
from django.db.models.base import ModelState
from django.db.models.query import FlatValuesListIterable, ModelIterable, get_related_populators

T = TypeVar("T")

MAX_STATEMENTS = 1000
MAX_VALUES = 1100
KINDS = (UUID, str, datetime, int, float)
# Stand-in numbers must fit the smallest integer column, or the ORM decides that nothing can match.
PLACEHOLDER_NUMBER = 2**15 - MAX_VALUES
PLACEHOLDER_TIME = datetime(1901, 2, 3, tzinfo=UTC)
_EMPTY_COLLECTION = (list, (None, 0))

# The tests set this, to compare the result of every call with the ORM's. It is given the query's
# function, its arguments, the statement, the statement's values, and the rows.
check_result: Callable[..., None] | None = None


def fetch(build: Callable[..., "QuerySet[Any, T]"], *arguments: Any) -> list[T]:
    """Return the same rows as `list(build(*arguments))`.

    `build` runs only once, with stand-ins for its arguments. So it may use them only as values to
    compare with. It must not branch on their values or read anything else that changes: pass the
    current time as an argument. Each argument is a record, a UUID, a string, a time, a number, a
    collection of one of those, a class, or None.
    """
    values: list[Any] = []
    shapes = tuple(_shape_of(each, values) for each in arguments)
    # A None among the values came from a collection. The ORM drops those, which changes the SQL.
    if len(values) > MAX_VALUES or any(each is None for each in values):
        return list(build(*arguments))
    if build.__closure__:
        raise TypeError("Pass as arguments whatever the query depends on.")
    statement = _statement(build.__code__, build.__module__, shapes)
    if not statement.sql and _EMPTY_COLLECTION not in shapes:
        # The stand-ins can match nothing, but the real values might.
        return list(build(*arguments))
    rows = statement.run(values)
    if check_result:
        check_result(build, arguments, statement, values, rows)
    return rows


def first(build: Callable[..., "QuerySet[Any, T]"], *arguments: Any) -> T | None:
    """Return the only row, or None. Slice a query that could return more than one."""
    return next(iter(fetch(build, *arguments)), None)


def _shape_of(argument: Any, values: list[Any]) -> Any:
    """Return what affects the SQL text, and add what only fills its parameters to `values`."""
    if isinstance(argument, Model):
        values.append(argument.pk)
        return Model, argument.__class__
    if isinstance(argument, list | tuple | Set):
        members = list(argument)
        if not members:
            return _EMPTY_COLLECTION
        # Pad the length to a power of two, so that a few statements cover every length.
        members += members[-1:] * (2 ** (len(members) - 1).bit_length() - len(members))
        values += [each.pk if isinstance(each, Model) else each for each in members]
        return list, (_shape_of(members[0], []), len(members))
    if argument is None or isinstance(argument, type):
        return None, argument
    values.append(argument)
    return next(kind for kind in KINDS if isinstance(argument, kind)), None


def _for_database(value: Any, connection: BaseDatabaseWrapper) -> Any:
    if isinstance(value, UUID):
        return value if connection.features.has_native_uuid_field else value.hex
    if isinstance(value, datetime):
        return connection.ops.adapt_datetimefield_value(value)
    return str(value) if isinstance(value, str) else value


@lru_cache(MAX_STATEMENTS)
def _statement(code: CodeType, module: str, shapes: tuple[Any, ...]) -> "_Statement":
    values: list[Any] = []

    def stand_in(shape: Any) -> Any:
        kind, detail = shape
        if kind is list:
            return [stand_in(detail[0]) for _ in range(detail[1])]
        if kind is None:
            return detail
        unique = uuid4()
        unlikely = {
            str: str(unique),
            int: PLACEHOLDER_NUMBER + len(values),
            float: 2**30 + len(values) + 0.5,
            datetime: PLACEHOLDER_TIME + timedelta(days=len(values)),
        }
        values.append(unlikely.get(kind, unique))
        # A stand-in record has only an id, so reading another field fails instead of freezing it.
        return detail.from_db(DEFAULT_DB_ALIAS, ["id"], [unique]) if detail else values[-1]

    build = FunctionType(code, vars(sys.modules[module]))
    return _Statement(build(*map(stand_in, shapes)), values)


class _Statement:
    def __init__(self, query: "QuerySet[Any]", stand_ins: list[Any]) -> None:
        connection = connections[DEFAULT_DB_ALIAS]
        self.model, self.gives = query.model, query._iterable_class
        self.compiler: Any = query.query.get_compiler(DEFAULT_DB_ALIAS)
        try:
            self.sql, self.parameters = self.compiler.as_sql()
        except EmptyResultSet:
            self.sql = ""
            return
        wanted = {_for_database(each, connection): n for n, each in enumerate(stand_ins)}
        # Check the type first: only these types can be stand-ins, and others may be unhashable.
        self.slots = [
            (slot, wanted[each])
            for slot, each in enumerate(self.parameters)
            if isinstance(each, KINDS) and each in wanted
        ]
        if len({index for _, index in self.slots}) < len(stand_ins):
            raise TypeError("A prepared query must compare with each argument, as it is.")
        columns = [each[0] for each in self.compiler.select[: self.compiler.col_count]]
        self.converters = self.compiler.get_converters(columns)
        if self.gives is ModelIterable:
            layout = self.compiler.klass_info
            self.fields = [columns[index].target.attname for index in layout["select_fields"]]
            self.related = get_related_populators(layout, self.compiler.select, DEFAULT_DB_ALIAS)  # type: ignore[call-arg]

    def parameters_for(self, values: list[Any]) -> list[Any]:
        connection, parameters = connections[DEFAULT_DB_ALIAS], list(self.parameters)
        for slot, index in self.slots:
            parameters[slot] = _for_database(values[index], connection)
        return parameters

    def run(self, values: list[Any]) -> list[Any]:
        if not self.sql:
            return []
        with connections[DEFAULT_DB_ALIAS].cursor() as cursor:
            cursor.execute(self.sql, self.parameters_for(values))
            rows = cursor.fetchall()
        converted = self.compiler.apply_converters(rows, self.converters) if rows else ()
        if self.gives is ModelIterable:
            return list(map(self._record, converted))
        if self.gives is FlatValuesListIterable:
            return [row[0] for row in converted]
        return [tuple(row[: self.compiler.col_count]) for row in converted]

    def _record(self, row: list[Any]) -> Model:
        """Build a record as unpickling does, which is five times as fast as `__init__`."""
        record: Model = object.__new__(self.model)
        vars(record).update(zip(self.fields, row, strict=False), _state=ModelState())
        record._state.adding, record._state.db = False, DEFAULT_DB_ALIAS
        for each in self.related:
            each.populate(row, record)
        return record
