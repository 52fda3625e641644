"""A row that was edited outside MACS never goes out, and queued deliveries are judged again."""

from base64 import b64encode
from contextlib import contextmanager

import pytest
from django.core.cache import caches
from django.db import transaction
from django.utils import timezone

from core.journal.models import Event
from core.journal.verification import verify
from incidents.base.attachments.models import StoredFile
from mac.information.alerts.models import AlertMessage
from mac.information.mailing.sending import send_due_mail
from mac.information.releases.models import Approval, Release, ReleaseVersion
from tests.support.client import from_now
from tests.support.information import BLANKS
from tests.support.planning import blank_pdf

pytestmark = pytest.mark.slow


@contextmanager
def undone_afterward():
    """Every test ends by checking that the rows match the journal."""
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


def test_an_edited_row_is_not_published(desk):
    notice = desk.evacuation()
    file = desk.add("attachments", title="Map", content=b64encode(blank_pdf()).decode())
    notice.do("enclose", attachment=file)
    notice.approve().do("schedule", publish_at=from_now(minutes=5))
    for models, changes in [
        ([Release], {"body": "Go home."}),
        ([Release, ReleaseVersion], {"body": "Go home."}),
        ([Release, ReleaseVersion], {"translations": []}),
        ([Release], {"alert": notice["alert"] | {"geometry": None}}),
        ([Release], {"is_exercise": True}),
        ([Approval], {"version": 1}),
        ([StoredFile], {"content": b"Go home."}),
    ]:
        with undone_afterward():
            for model in models:
                model.objects.update(**changes)
            assert notice.refuses("publish") == "release_altered"
    with undone_afterward():
        Release.objects.update(title="Go home")
        desk.wait(minutes=6)
        assert "outside MACS" in notice["held_because"]
    assert notice.do("publish")["status"] == "published"


def test_an_edited_template_is_not_issued(desk):
    template = desk.draft(standard="evacuation_order", is_template=True).approve()
    with undone_afterward():
        Release.objects.update(body="Go home.")
        assert template.refuses("issue", version=1, values=BLANKS) == "release_altered"


@pytest.mark.parametrize(
    ("meanwhile", "sent"),
    [
        (lambda desk, press: None, 1),
        (lambda desk, press: Release.objects.update(body="Go home."), 0),
        (lambda desk, press: Release.objects.update(issuer="Go home."), 0),
        (lambda desk, press: desk.add("restricted-topics", name="roads"), 0),
        (lambda desk, press: desk.pio.post(f"mailing-lists/{press}/end/"), 0),
    ],
)
def test_queued_mail_is_judged_again(desk, settings, mailoutbox, meanwhile, sent):
    settings.SENDS_EMAIL = True
    named = {"jic": desk.open_jic(), "name": "Press", "addresses": ["a@example.org"]}
    press = desk.pio.post("mailing-lists/", **named)["id"]
    desk.draft().publish()
    with undone_afterward():
        meanwhile(desk, press)
        send_due_mail()
    assert len(mailoutbox) == sent


def public_text(client, release, message):
    caches["public"].clear()
    pages = ["", "releases.atom", "releases.json", "alerts.atom", release.path]
    return "".join(client.get(f"/public/{each}").text for each in [*pages, f"alerts/{message}.xml"])


def test_the_public_never_reads_what_was_edited_after_publication(desk, client, caplog):
    notice, other = desk.evacuation().publish(), desk.draft().publish()
    [message] = (each["id"] for each in desk.pio.all("alert-messages/"))
    unapproved, retracted = desk.draft(title="Go home"), desk.draft(title="Go home").publish()
    retracted.do("retract", reason="Wrong")
    assert "Leave Larch Hollow" in public_text(client, notice, message)
    published = {"status": "published", "published_at": timezone.now()}
    for records, changes in [
        (Release.objects.filter(id=notice.id), {"body": "Go home."}),
        (Release.objects.filter(id=notice.id), {"issuer": "Go home."}),
        (Release.objects.filter(id=unapproved.id), published),
        (Release.objects.filter(id=retracted.id), {"status": "published"}),
        (AlertMessage.objects.all(), {"headline": "Go home."}),
        (AlertMessage.objects.all(), {"document": "Go home."}),
        (AlertMessage.objects.all(), {"document": "Go home.", "digest": ""}),
    ]:
        with undone_afterward():
            caplog.clear()
            records.update(**changes)
            shown = public_text(client, notice, message)
            assert ("Go home" in shown, other.id in shown) == (False, True), changes
            assert "macs verify" in caplog.text
            assert str(records.get().ref) in str(verify().faults)
    with undone_afterward():
        Release.objects.filter(id=notice.id).update(body="Go home.")
        # A merge journals the row as it is, and the approved words must still be the ones shown.
        desk.first.post(f"incidents/{desk.id}/merge/", into=desk.cast.incident)
        shown = public_text(client, notice, message)
        assert ("Go home" in shown, shown.count("Leave Larch Hollow now. Mill")) == (False, 5)
    with undone_afterward():
        Release.objects.filter(id=notice.id).update(body="Go home.")
        event = Event.objects.filter(subject_id=notice.id).latest("seq")
        event.data = event.data.replace('"body":', '"body":"Go home.","was":', 1)
        event.save()
        assert "Go home" not in public_text(client, notice, message)


def test_an_edited_attachment_is_not_served_to_the_public(desk, client):
    release = desk.draft()
    file = desk.add("attachments", title="Map", content=b64encode(blank_pdf()).decode())
    release.do("enclose", attachment=file)
    address = f"/public/{release.publish().path}attachments/{file}/"
    assert client.get(address).status_code == 200
    with undone_afterward():
        StoredFile.objects.update(content=b"Go home.")
        assert client.get(address).status_code == 404


def test_a_retraction_quotes_nothing_that_was_edited(desk, settings, mailoutbox):
    settings.SENDS_EMAIL = True
    desk.pio.post("mailing-lists/", jic=desk.open_jic(), name="Press", addresses=["a@example.org"])
    release = desk.draft().publish()
    send_due_mail()
    release.do("retract", reason="Wrong")
    with undone_afterward():
        Release.objects.update(title="Go home", issuer="Go home")
        send_due_mail()
    assert mailoutbox[-1].subject == "RETRACTED: Roads shut"
    assert "Go home" not in mailoutbox[-1].body


def test_retracting_an_edited_alert_still_cancels_it_without_the_edit(desk, client):
    notice = desk.evacuation().publish()
    with undone_afterward():
        edited = notice["alert"] | {"area_description": "Go home"}
        Release.objects.update(title="Go home", issuer="Go home", alert=edited)
        assert "Go home" not in str(notice.do("retract", reason="Altered"))
        cancel = desk.pio.all("alert-messages/")[-1]["id"]
        shown = public_text(client, notice, cancel)
        assert ("<msgType>Cancel" in shown, "Go home" in shown) == (True, False)
