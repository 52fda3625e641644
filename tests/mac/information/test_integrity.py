"""A row that was edited outside MACS never goes out, and queued deliveries are judged again."""

from base64 import b64encode
from contextlib import contextmanager

import pytest
from django.db import transaction

from incidents.base.attachments.models import StoredFile
from mac.information.mailing.sending import send_due_mail
from mac.information.releases.models import Approval, Release, ReleaseVersion
from tests.support.client import from_now
from tests.support.information import BLANKS
from tests.support.planning import blank_pdf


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
