"""Read many-to-many fields without building a queryset per record, as prefetching does."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from typing import Any
from uuid import UUID

from django.db.models import QuerySet

from core.prepared import fetch
from core.records import Record

PREFETCHED = "_prefetched_objects_cache"


def member_ids(field: Any, owner_ids: Collection[UUID]) -> dict[UUID, list[UUID]]:
    members = defaultdict(list)
    for owner, member in sorted(fetch(_pairs, field.remote_field.through, owner_ids)):
        members[owner].append(member)
    return members


def member_ids_of(field: Any, record: Record) -> list[UUID]:
    if (known := vars(record).get(PREFETCHED, {}).get(field.name)) is not None:
        return sorted(member.pk for member in known)
    return member_ids(field, [record.id])[record.id]


def prefetch_members(field: Any, records: Sequence[Record]) -> None:
    members = member_ids(field, [each.id for each in records])
    set_members(field, {each: members[each.id] for each in records})


def set_members(field: Any, members: Mapping[Any, Sequence[UUID]]) -> None:
    """Make each record's `.all()` return these members, like `prefetch_related`. Read-only."""
    related, shared = field.related_model._default_manager, {}
    found = related.in_bulk({each for ids in members.values() for each in ids})
    for record, ids in members.items():
        if (key := tuple(ids)) not in shared:
            shared[key] = related.filter(id__in=ids)
            shared[key]._result_cache = [found[each] for each in ids if each in found]
        vars(record).setdefault(PREFETCHED, {})[field.name] = shared[key]


def _pairs(link: Any, owners: list[UUID]) -> QuerySet[Any, tuple[UUID, UUID]]:
    _, owner, member = (each.name for each in link._meta.fields)
    pairs: QuerySet[Any, Any] = link.objects.filter(**{f"{owner}__in": owners})
    return pairs.values_list(owner, member)
