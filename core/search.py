"""Searching and matching names in the database, by their folded form.

SQLite calls `fold_text` itself. PostgreSQL takes the same steps with its built-in functions, in a
way that needs no extension and does not depend on the database's locale.
"""

import unicodedata
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from typing import Any, TypeVar

from django.db.models import CharField, Lookup, Q, QuerySet, TextField

from core.folding import IGNORED, SPACING_ACUTE, fold_characters, fold_text

T = TypeVar("T")

# No character beyond this one has another case.
LAST_CASED = 0x1FFFF
WHITESPACE = "[\t-\r\x1c- \x85\u1680\u2028\u2029]+"


class Folded(Lookup):
    """`name__folded="pena"` matches `Peña`. It cannot be used in a prepared query."""

    lookup_name = "folded"
    prepare_rhs = False
    # `{position}` is the database's function that finds one text in another.
    comparison = "{text} = %s"

    def as_sqlite(self, compiler: Any, connection: Any) -> Any:
        column, parameters = self.process_lhs(compiler, connection)
        sql = self.comparison.format(text=f"fold_text({column})", position="instr")
        return sql, [*parameters, fold_text(self.rhs)]

    def as_postgresql(self, compiler: Any, connection: Any) -> Any:
        column, own = self.process_lhs(compiler, connection)
        wanted = fold_text(self.rhs)
        # `translate` slows down with the size of its table, so it gets only what could match.
        changes = {c: plain for c, plain in _changes().items() if not set(plain).isdisjoint(wanted)}
        single = {c: plain for c, plain in changes.items() if len(plain) == 1}
        text = f"regexp_replace(normalize(replace({column}, %s, %s), NFKD), %s, '', 'g')"
        text = f"translate({text}, %s, %s)"
        values: list[Any] = [
            SPACING_ACUTE,
            "'",
            f"[{IGNORED}]",
            "".join(single),
            "".join(single.values()),
        ]
        for character in sorted(changes.keys() - single.keys()):
            text, values = f"replace({text}, %s, %s)", [*values, character, changes[character]]
        is_ascii = f"octet_length({column}) = length({column})"
        text = f'CASE WHEN {is_ascii} THEN lower({column} COLLATE "C") ELSE {text} END'
        values = [*list(own) * 4, *values]
        if " " in wanted or not isinstance(self, FoldedContains):
            text, values = f"btrim(regexp_replace({text}, %s, ' ', 'g'))", [*values, WHITESPACE]
        return self.comparison.format(text=text, position="strpos"), [*values, wanted]


class FoldedContains(Folded):
    lookup_name = "folded_contains"
    comparison = "{position}({text}, %s) > 0"


class FoldedStartsWith(Folded):
    lookup_name = "folded_startswith"
    comparison = "{position}({text}, %s) = 1"


def register_lookups() -> None:
    for lookup in (Folded, FoldedContains, FoldedStartsWith):
        CharField.register_lookup(lookup)
        TextField.register_lookup(lookup)


@cache
def _changes() -> dict[str, str]:
    """Map each character that survives decomposing, and that folding changes, to its result."""
    characters = map(chr, range(LAST_CASED))
    return {
        each: plain
        for each in characters
        if (plain := fold_characters(each)) not in ("", each)
        and unicodedata.is_normalized("NFKD", each)
    }


def containing(records: QuerySet[Any], words: str, fields: Sequence[str]) -> QuerySet[Any]:
    """Filter to the records that contain every word, each in any of the fields."""
    for word in fold_text(words).split():
        matches = [(f"{field}__folded_contains", word) for field in fields]
        records = records.filter(Q(*matches, _connector=Q.OR))
    return records


def best_matches(things: Iterable[T], name: str, key: Callable[[T], str] = str) -> list[T]:
    """Return the things with this name. If any is spelled with the same accents, only those."""
    alike = [each for each in things if fold_text(key(each)) == fold_text(name)]
    return [each for each in alike if key(each).casefold() == name.casefold()] or alike


def named(records: QuerySet[Any], name: str) -> list[Any]:
    """Return the `best_matches` among records that have a `name`."""
    return best_matches(records.filter(name__folded=name), name, lambda each: each.name)


def is_name_taken(record: Any, name: str, among: QuerySet[Any]) -> bool:
    """Return whether giving a record this name would make it a duplicate.

    Records that were stored with names which differ only in their accents can keep them.
    """
    is_stored = not record._state.adding
    if is_stored and name == record.name:
        return False
    others = named(among.exclude(pk=record.pk), name)
    if is_stored and fold_text(name) == fold_text(record.name):
        return any(each.name.casefold() == name.casefold() for each in others)
    return bool(others)
