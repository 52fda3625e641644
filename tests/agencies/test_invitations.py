from datetime import timedelta

import pytest
import time_machine
from django.utils import timezone

from agencies.invitations.actions import accept_invitation
from core.journal.models import Event
from core.problems import Conflict, Forbidden, Invalid, NotFound
from tests.support.client import from_now

PASSWORD = "a long enough phrase"


def invite(cast, **offer):
    return cast.outsider.post("invitations/", agency=cast.other_agency, **offer)


def accept(invitation, username="new", password=PASSWORD):
    return accept_invitation(secret=invitation["secret"], username=username, password=password)


def test_an_invitation_makes_one_member_with_the_role_offered(cast):
    invitation = invite(cast, name="Birch dispatcher", role="dispatcher")

    account = accept(invitation)

    [membership] = cast.outsider.all(f"memberships/?account={account.id}")
    assert (membership["agency"], membership["role"]) == (cast.other_agency, "dispatcher")
    assert (account.person.name, account.is_admin) == ("Birch dispatcher", False)
    assert not Event.objects.filter(data__contains=invitation["secret"]).exists()
    with pytest.raises(NotFound):
        accept(invitation, "second")


def test_someone_on_the_roster_keeps_their_entry(cast):
    person = cast.outsider.post("people/", agency=cast.other_agency, name="Birch chief")["id"]
    assert str(accept(invite(cast, person=person)).person_id) == person
    again = {"agency": cast.other_agency, "person": person}
    assert cast.outsider.refused("invitations/", **again) == "already_exists"


@pytest.mark.django_db(transaction=True)
def test_an_invitation_opens_nothing_that_its_sender_cannot_see(cast):
    person = cast.outsider.post("people/", agency=cast.other_agency, name="Birch chief")["id"]
    earlier = invite(cast, person=person)
    cast.add("appointments", position="safety_officer", person=person)
    offer = {"agency": cast.other_agency, "person": person}
    assert cast.outsider.refused("invitations/", **offer) == "forbidden"
    with pytest.raises(Forbidden):
        accept(earlier)
    assert accept(cast.admin.post("invitations/", **offer)).username == "new"


def test_only_an_agencys_administrator_invites_and_only_its_own_people(cast):
    theirs = cast.admin.post("people/", agency=cast.agency, name="Alder chief")["id"]
    assert cast.outsider.refused("invitations/", agency=cast.agency, name="X") == "forbidden"
    assert cast.member.refused("invitations/", agency=cast.agency, name="X") == "forbidden"
    offer = {"agency": cast.other_agency, "person": theirs}
    assert cast.outsider.refused("invitations/", **offer) == "invalid"


@pytest.mark.parametrize(
    ("username", "password", "problem"), [("MEMBER", PASSWORD, Conflict), ("new", "short", Invalid)]
)
@pytest.mark.django_db(transaction=True)
def test_a_refused_sign_up_does_not_use_the_invitation(cast, username, password, problem):
    invitation = invite(cast, name="Birch chief")
    with pytest.raises(problem):
        accept(invitation, username, password)
    assert accept(invitation).username == "new"


def test_an_invitation_expires(cast):
    invitation = invite(cast, name="Late")
    with time_machine.travel(timezone.now() + timedelta(days=8)), pytest.raises(NotFound):
        accept(invitation)
    offer = {"agency": cast.other_agency, "name": "X", "expires_at": from_now(days=31)}
    assert cast.outsider.refused("invitations/", **offer) == "invalid"


def test_a_withdrawn_invitation_does_not_work(cast):
    invitation = invite(cast, name="Withdrawn")
    cast.outsider.post(f"invitations/{invitation['id']}/revoke/")
    with pytest.raises(NotFound):
        accept(invitation)


def test_an_invitation_ends_with_its_senders_right_to_invite(cast):
    invitation = invite(cast, name="A way back in", role="administrator")
    [membership] = cast.admin.all(f"memberships/?account={cast.outsider.account}")
    cast.admin.patch(f"memberships/{membership['id']}/", role="member")
    with pytest.raises(NotFound):
        accept(invitation)
