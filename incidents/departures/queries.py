from collections.abc import Iterator
from typing import Any
from uuid import UUID

from agencies.people.leaving import agencies_of
from agencies.people.posts import POST_KINDS, Involved, Involvement, PostKind
from core.accounts.models import Account
from incidents.base.incident.models import IncidentRecord
from incidents.base.restriction.models import NamedAccount
from incidents.operations.command.commanders.models import Commander
from incidents.operations.liaison.participation.models import Participation, Representative
from incidents.operations.liaison.participation.queries import active_participations


def agencies_at(post: IncidentRecord) -> Involved:
    """Return the agencies that are involved in a post's incident."""
    involved: dict[UUID, Involvement] = {}
    for agency_id, role in active_participations(post.incident).values_list("agency", "role"):
        is_responsible = role == Participation.Role.JURISDICTIONAL
        involved[agency_id] = Involvement.RESPONSIBLE if is_responsible else Involvement.TAKES_PART
    return involved


def posts_resting_on(released: Participation) -> Iterator[tuple[PostKind, IncidentRecord]]:
    """Yield the posts of a released agency's people, except those from another agency here."""
    incident = released.incident
    staying = set(active_participations(incident).values_list("agency", flat=True))
    for kind in POST_KINDS:
        # Commanders and representatives serve the agency that their record names, whoever employs
        # them.
        if kind.model in {Commander, Representative} or not issubclass(kind.model, IncidentRecord):
            continue
        for post in kind.current().filter(incident=incident):
            own = _agencies_of_holder(kind, post)
            if (
                released.agency_id in own
                and own.isdisjoint(staying)
                and not _is_only_custodian(post)
            ):
                yield kind, post


def _agencies_of_holder(kind: PostKind, post: Any) -> set[UUID]:
    if kind.is_held_by_account:
        return set(agencies_of(post.account))
    account = Account.objects.filter(person=post.person_id).first()
    own = set(agencies_of(account)) if account else set()
    return own | {post.person.agency_id} if post.person else own


def _is_only_custodian(post: IncidentRecord) -> bool:
    """Whether ending this post would leave nobody in charge of a restricted incident."""
    if not (isinstance(post, NamedAccount) and post.incident.is_restricted):
        return False
    custodians = NamedAccount.current_in(post.incident).filter(is_custodian=True)
    return list(custodians) == [post] and not Commander.current_in(post.incident).exists()
