import pytest

from agencies.invitations.actions import accept_invitation
from core.access.actor import COMMAND_LINE
from core.accounts.actions import issue_token
from core.problems import Conflict
from tests.support.client import Caller, box

NOTICE = {"title": "Road closed", "body": "Mill Road is closed."}


@pytest.fixture
def eoc(cast):
    return cast.admin.post("eocs/", name="Alder County EOC", jurisdictions=[cast.county])["id"]


def accept(cast, invitation):
    secret, name = invitation["secret"], invitation["name"]
    account = accept_invitation(secret=secret, username=name, password="a long enough phrase")
    token = issue_token(actor=COMMAND_LINE, account=account).secret
    return Caller(cast.admin.http, token, str(account.person_id), str(account.id))


def join(cast, role):
    """Their agency takes no part in the incident, so every right comes from the role."""
    offer = {"agency": cast.other_agency, "name": role, "standing_role": role}
    return accept(cast, cast.admin.post("invitations/", **offer))


def open_incident(cast, **details):
    details = {"latitude": 0.4, "longitude": 0.4} | details
    return cast.commander.post("incidents/", name="Flood", agency=cast.agency, **details)["id"]


def serving(cast, incident):
    served = cast.admin.all(f"jic-incidents/?incident={incident}")
    return [each["jic"] for each in served if not each["ended_at"]]


def test_a_pio_drafts_and_publishes_at_old_and_new_incidents_but_never_approves(cast, eoc):
    pio = join(cast, "pio")
    pio.post("releases/", incident=open_incident(cast), **NOTICE)
    release = f"releases/{pio.post('releases/', incident=cast.incident, **NOTICE)['id']}/"
    pio.post(f"{release}submit/")
    assert pio.refused(f"{release}approve/", version=1) == "forbidden"
    assert pio.refused(f"{release}publish/") == "approval_required"
    cast.commander.post(f"{release}approve/", version=1)
    assert pio.post(f"{release}publish/")["status"] == "published"
    assert "jic_agency_missing" not in cast.admin.advisories(cast.incident)


def test_a_liaison_officer_checks_agencies_in_and_decides_nothing(cast, eoc):
    liaison = join(cast, "liaison_officer")
    liaison.post("representatives/", incident=cast.incident, agency_name="Red Cross", name="Ann")
    own = {"incident": cast.incident, "agency": cast.other_agency, "role": "jurisdictional"}
    assert liaison.refused("participations/", **own) == "forbidden"
    assert liaison.refused("releases/", incident=cast.incident, **NOTICE) == "forbidden"
    assert liaison.refused("eoc-members/", eoc=eoc, person=cast.member.person) == "forbidden"


@pytest.mark.parametrize("role", ["pio", "liaison_officer", "eoc_staff"])
def test_a_role_reaches_no_restricted_incident_and_ends_on_leaving(cast, eoc, role):
    holder = join(cast, role)
    open_incident(cast, is_restricted=True)
    cast.admin.post(f"incidents/{open_incident(cast)}/restrict/", reason="A crime scene")
    assert [each["id"] for each in holder.all("incidents/")] == [cast.incident]

    [membership] = cast.admin.all(f"memberships/?account={holder.account}")
    cast.admin.post(f"memberships/{membership['id']}/end/")
    cast.admin.post("memberships/", agency=cast.other_agency, account=holder.account)
    holder.token = cast.admin.post("tokens/", account=holder.account)["secret"]
    assert holder.all("incidents/") == holder.all("jics/") == []


def test_only_someone_who_staffs_the_eoc_can_offer_a_role(cast):
    offer = {"agency": cast.other_agency, "name": "new", "standing_role": "pio"}
    assert "no EOC" in cast.admin.send("POST", "invitations/", offer).json()["detail"]
    eoc = cast.admin.post("eocs/", name="Alder EOC", jurisdictions=[cast.county])["id"]
    assert cast.outsider.refused("invitations/", **offer) == "forbidden"
    assert cast.outsider.refused("invitations/", eoc=eoc, **offer) == "forbidden"
    cast.admin.post("eocs/", name="State EOC")
    assert cast.admin.refused("invitations/", **offer) == "required"

    post = cast.admin.post("eoc-members/", eoc=eoc, person=cast.outsider.person, role="manager")
    invitation = cast.outsider.post("invitations/", **offer)
    assert invitation["eoc"] == eoc
    cast.admin.post(f"eoc-members/{post['id']}/end/")
    with pytest.raises(Conflict):
        accept(cast, invitation)


def test_an_invitation_to_an_eoc_that_was_struck_is_refused_with_a_reason(cast, eoc):
    offer = {"agency": cast.other_agency, "name": "new", "standing_role": "eoc_staff"}
    invitation = cast.admin.post("invitations/", **offer)
    cast.admin.post(f"eocs/{eoc}/strike/", reason="The wrong county")
    with pytest.raises(Conflict, match="has been removed"):
        accept(cast, invitation)


def test_the_standing_jic_gives_way_to_a_chosen_one_and_then_returns(cast, eoc):
    standing = cast.admin.post(f"eocs/{eoc}/open-jic/")["id"]
    assert cast.admin.post(f"eocs/{eoc}/open-jic/")["name"] == "Alder County JIC"
    assert serving(cast, cast.incident) == [standing]
    own = cast.commander.post("jics/", name="Ridge JIC", incidents=[cast.incident])["id"]
    assert serving(cast, cast.incident) == [own]
    cast.commander.post(f"jics/{own}/stand-down/")
    assert serving(cast, cast.incident) == [standing]

    cast.admin.post(f"jics/{standing}/stand-down/")
    later = open_incident(cast)
    assert serving(cast, later) == serving(cast, cast.incident) == []
    cast.admin.post(f"jics/{standing}/reopen/")
    assert serving(cast, later) == serving(cast, cast.incident) == [standing]


def test_the_standing_jic_follows_the_eocs_area_and_respects_a_dismissal(cast, eoc):
    standing = cast.admin.post(f"eocs/{eoc}/open-jic/")["id"]
    cast.admin.post("jurisdictions/", name="Birch County", code="BIR", boundary=box(2, 2, 3, 3))
    cast.commander.patch(f"incidents/{cast.incident}/", latitude=2.5, longitude=2.5)
    assert serving(cast, cast.incident) == []
    cast.commander.patch(f"incidents/{cast.incident}/", latitude=0.5, longitude=0.5)
    assert serving(cast, cast.incident) == [standing]
    cast.admin.post(f"eocs/{eoc}/remove-jurisdiction/", jurisdiction=cast.county)
    assert serving(cast, cast.incident) == []
    cast.admin.post(f"eocs/{eoc}/add-jurisdiction/", jurisdiction=cast.county)

    [served] = [each for each in cast.admin.all("jic-incidents/") if not each["ended_at"]]
    cast.commander.post(f"jic-incidents/{served['id']}/end/")
    cast.commander.patch(f"incidents/{cast.incident}/", name="Ridge Fire")
    assert serving(cast, cast.incident) == []
