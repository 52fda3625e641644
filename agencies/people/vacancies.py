"""The vacancies that leaving causes in an EOC, a Joint Information Center or a team."""

from collections.abc import Iterator
from typing import TypeVar

from django.db.models import Q, QuerySet

from agencies.people.models import Posting
from core.access.actor import MACS
from core.journal import writing
from core.rules.models import Advisory

P = TypeVar("P", bound=Posting)


def vacate(post: Posting, summary: str, reason: str) -> None:
    post.is_vacated = True
    writing.end(MACS, post, summary, reason=reason)


def open_vacancies(posts: QuerySet[P], *alike_in: str) -> Iterator[P]:
    """Yield the vacated posts that nobody has filled. `alike_in` names what a replacement shares.

    Acknowledging the warning also settles one, because these posts do not have to be filled.
    """
    for post in posts.filter(is_vacated=True):
        alike = posts.filter(**{name: getattr(post, name) for name in alike_in})
        joined = Q(created_at__gt=post.updated_at)
        promoted = Q(ended_at=None, updated_at__gt=post.updated_at)
        warnings = Advisory.objects.filter(scope_id=post.scope.id, about=str(post.ref))
        if not (alike.filter(joined | promoted) or warnings.exclude(acknowledged_at=None)):
            yield post
