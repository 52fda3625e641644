"""Compares the result of each prepared query with what the ORM returns for the same call.

Asking the ORM at every call would more than double the time that the tests take. So when the ORM
sends exactly the prepared query's SQL and parameters, that also vouches for repeats of the call,
and enough such calls vouch for the rest of a bulk load. A query that reads the time or takes
another branch sends something else, which vouches for nothing.
"""

import re
import time
from collections import Counter, defaultdict
from contextlib import contextmanager
from datetime import datetime
from functools import lru_cache
from itertools import groupby

import pytest
from django.db import connection
from django.db.models import Model

# Another thread may commit between the two reads. A real difference shows every time.
ATTEMPTS = 5
# How many different calls vouch for a query. A frozen time or a branch is the same mistake on both
# stores, so the PostgreSQL pass takes only a sample, as the quick run does.
ENOUGH, SAMPLE = 100, 5

# How many calls have vouched for each statement. Unless sampling, each test counts from zero.
_counts = Counter()
_limit = ENOUGH


@lru_cache(1)
def _vouched_for(minute):
    """Each statement's calls that sent the ORM's SQL. It starts over when the clock moves on."""
    return defaultdict(set)


def start_test(is_quick_run):
    global _limit
    _limit = SAMPLE if is_quick_run or connection.vendor == "postgresql" else ENOUGH
    if _limit == ENOUGH:
        _counts.clear()


def compare_with_orm(build, arguments, statement, values, rows):
    # An empty result says nothing about how rows are converted, so it does not vouch for others.
    kind, call = (statement, bool(rows), time.time() // 60), tuple(map(_rounded, values))
    if call in _vouched_for(kind[-1])[kind] or _counts[kind] >= _limit:
        return
    with _uncounted():
        for _ in range(ATTEMPTS):
            with _sent_sql() as sent:
                query = build(*arguments)
                expected = list(map(_contents, query))
            found = list(map(_contents, rows))
            if found == expected or (not query.ordered and _tally(found) == _tally(expected)):
                if sent == _sent_by(statement, values):
                    _vouched_for(kind[-1])[kind].add(call)
                    _counts[kind] += 1
                return
            rows = statement.run(values)
    code = build.__code__
    # This is not an `Exception`, so product code that survives errors cannot swallow it.
    pytest.fail(
        f"The prepared query at {code.co_filename}:{code.co_firstlineno} differs from the ORM. "
        "Does it read the time, or branch on an argument?\n"
        f"Arguments: {arguments}\nPrepared: {found}\nORM: {expected}"
    )


def _rounded(value):
    """Every request passes the current time to a query, so no two calls would ever be the same."""
    return value.replace(microsecond=0) if isinstance(value, datetime) else value


@contextmanager
def _uncounted():
    """Tests that count queries must see only those that the product makes."""
    was_counting, connection.force_debug_cursor = connection.force_debug_cursor, False
    try:
        yield
    finally:
        connection.force_debug_cursor = was_counting


@contextmanager
def _sent_sql():
    sent = []

    def note(execute, sql, parameters, many, context):
        sent.append(_without_padding(sql, parameters))
        return execute(sql, parameters, many, context)

    with connection.execute_wrapper(note):
        yield sent


def _sent_by(statement, values):
    if not statement.sql:
        return []
    return [_without_padding(statement.sql, statement.parameters_for(values))]


def _without_padding(sql, parameters):
    """A prepared query repeats the last member of a collection, and the ORM does not."""
    texts = (str(each) if isinstance(each, str) else repr(each) for each in parameters)
    return re.sub(r"(%s, )+", "", sql), [each for each, _ in groupby(texts)]


def _contents(row, reached_from=None):
    if not isinstance(row, Model):
        return row
    fields = {name: value for name, value in vars(row).items() if name != "_state"}
    # The two ends of a one-to-one relation refer to each other.
    related = {
        name: _contents(each, row)
        for name, each in row._state.fields_cache.items()
        if each is None or each is not reached_from
    }
    return type(row), fields, related


def _tally(rows):
    return Counter(map(repr, rows))
