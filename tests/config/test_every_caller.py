"""Every route, page and export, as those who should get little or nothing from it."""

from io import BytesIO
from zipfile import ZipFile

import pytest
from django.db import transaction
from django.test import Client

from core.accounts.models import Account
from core.api.encoding import encode
from core.journal.models import Event
from core.journal.queries import read_cursor
from tests.config.url_table import every_request
from tests.support.cast import id_in
from tests.support.one_of_each import create_one_of_each
from tests.support.planning import pages_of

OF_THE_INCIDENT = ["Ridge", "Wind shift", "Duty engineer", "Wires down", "Hold the road"]
# A claim, a purchase, a draft release, someone waiting at the gate, and another agency's address.
NEED_TO_KNOW = ["Orchard", "120.50", "Arson is likely", "Relief captain", "press@example.org"]
# Besides the public site.
OPEN_TO_ALL = {"healthz", "readyz", "accounts/login/", "offline/", "pulse/", "service-worker.js"}
OPEN_TO_ALL |= {"api/v1/schema/", "api/v1/docs/"}
# What a member of a participating agency, with no post, may do in its incident.
A_PARTICIPANTS_OWN = {
    "PATCH emergencies/*/",
    *(f"POST {route}/" for route in ["emergencies", "hazards", "hospitals", "patients"]),
    *(f"POST {route}/" for route in ["attachments", "improvement-items", "log-entries"]),
    *(f"POST patients/*/{verb}/" for verb in ["treat", "transport", "discharge", "strike"]),
    *(f"POST improvement-items/*/{verb}/" for verb in ["complete", "drop"]),
    *(f"POST road-closures/*/{verb}/" for verb in ["reopen", "strike"]),
    "POST emergencies/*/acknowledge/",
    "POST general-messages/*/reply/",
}


def text_of(reply):
    content = reply.getvalue()
    if content.startswith(b"PK"):
        with ZipFile(BytesIO(content)) as members:
            return " ".join(_readable(members.read(name)) for name in members.namelist())
    return _readable(content)


def _readable(content):
    return (
        " ".join(pages_of(content)) if content[:4] == b"%PDF" else content.decode(errors="ignore")
    )


def try_everything(cast, caller):
    """Each request, with its reply and whether it changed the incident. All of it is undone."""
    browser, head = Client(), read_cursor()
    if caller:
        browser.force_login(Account.objects.get(id=caller.account))
    for request in every_request(cast):
        with transaction.atomic():
            body = b"" if request.body is None else encode(request.body)
            reply = browser.generic(request.method, request.address, body, "application/json")
            assert reply.status_code < 500, request
            has_changed = Event.objects.filter(seq__gt=head, scope_id=cast.incident).exists()
            transaction.set_rollback(True)
        yield request, reply, has_changed


def outcome_for(cast, caller, secrets):
    leaks, changes = set(), set()
    for request, reply, has_changed in try_everything(cast, caller):
        text = text_of(reply)
        leaks |= {f"{request.address}: {each}" for each in secrets if each in text}
        changes |= (
            {str(request).replace("api/v1/", "").replace("<uuid:id>", "*")}
            if has_changed
            else set()
        )
    return leaks, changes


@pytest.fixture
def filled(cast):
    create_one_of_each(cast)
    return cast


@pytest.mark.slow
def test_someone_who_is_not_signed_in(filled):
    for request, reply, has_changed in try_everything(filled, None):
        is_open = request.route in OPEN_TO_ALL or request.route.startswith("public/")
        assert (is_open or reply.status_code in {302, 401, 404, 405}, has_changed) == (
            True,
            False,
        ), request
        assert not any(each in text_of(reply) for each in OF_THE_INCIDENT + NEED_TO_KNOW), request


@pytest.mark.slow
def test_an_outsider(filled):
    assert outcome_for(filled, filled.outsider, OF_THE_INCIDENT + NEED_TO_KNOW) == (set(), set())


@pytest.mark.slow
def test_someone_who_has_been_released(filled):
    lent, chief = filled.admin.enroll("lent", filled.other_agency), filled.commander
    stay = filled.add("check-ins", person=lent.person)
    filled.add("appointments", position="finance_chief", person=lent.person)
    assert lent.all("claims/")
    [roll_call] = chief.all("roll-calls/")
    chief.post(f"roll-calls/{roll_call['id']}/answer/", check_in=id_in(stay))
    chief.post(f"{stay}release/")
    [part] = chief.all(f"participations/?agency={filled.other_agency}")
    chief.post(f"participations/{part['id']}/release/")
    assert outcome_for(filled, lent, OF_THE_INCIDENT + NEED_TO_KNOW) == (set(), set())


@pytest.mark.slow
def test_a_participant_with_no_post(filled):
    filled.add("participations", agency=filled.other_agency)
    recruit = filled.admin.enroll("recruit", filled.other_agency)
    leaks, changes = outcome_for(filled, recruit, ["Wind shift", *NEED_TO_KNOW])
    # The search does find what is there to be found, in each kind of file.
    for address in ["log/", "log-entries/?format=xlsx", "after-action.pdf", "archive.zip"]:
        assert any(f"{address}: Wind shift" in each for each in leaks)
    assert {each for each in leaks if not each.endswith("Wind shift")} == set()
    assert changes == A_PARTICIPANTS_OWN
