from uuid import uuid4

import orjson
import pytest
from django.db import transaction

from agencies.directory.models import Agency
from core.access.models import Badge, Grant
from core.deadlines.models import Deadline
from core.journal.comparison import find_differences
from core.journal.models import Event
from core.journal.verification import verify
from incidents.base.attachments.models import StoredFile
from incidents.base.incident.models import Incident
from incidents.planning.action_plans.models import ActionPlan, FrozenPlan
from mac.information.releases.models import Release
from tests.support.one_of_each import create_one_of_each

pytestmark = pytest.mark.slow


@pytest.fixture
def undone(cast):
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


def faults_after(tamper):
    with transaction.atomic():
        tamper()
        faults = verify().faults
        transaction.set_rollback(True)
    return "\n".join(faults)


def test_each_change_outside_the_journal_is_named(cast, undone):
    create_one_of_each(cast)
    assert verify().faults == []
    release, plan = Release.objects.first(), ActionPlan.objects.first()
    forged = Agency(name="Forged", code="F")
    edited = faults_after(lambda: Release.objects.update(issuer="Nobody"))
    assert f"{release.ref} was edited outside the journal" in edited
    assert ": issuer" in edited
    assert f"{forged.ref} was added" in faults_after(forged.save)
    links = Incident.jurisdictions.through.objects.all()
    assert ": jurisdictions" in faults_after(links.delete)
    other = Event.objects.filter(subject_kind="recall_notice").first().subject
    assert f"{other} was deleted" in faults_after(other.fetch().delete)
    assert "was altered" in faults_after(lambda: StoredFile.objects.update(content=b"Forged"))
    frozen = FrozenPlan(plan=plan, document="{}")
    assert f"{plan.ref} is not what was approved" in faults_after(frozen.save)

    grant = Grant(scope_id=cast.incident, holder="account:x", role="commander")
    assert "has a grant that no record gives" in faults_after(grant.save)
    assert "lacks a badge" in faults_after(Badge.objects.all().delete)
    assert "no record gives" in faults_after(Badge(scope_id=uuid4(), holder="x", name="y").save)

    Deadline.objects.all().delete()
    assert (verify().faults, "was deleted" in verify().warnings[0]) == ([], True)


def test_a_damaged_record_is_named(cast, undone):
    Event.objects.filter(subject_id=cast.incident).update(data="Not JSON")
    assert f"incident:{cast.incident} cannot be compared" in "\n".join(verify().faults)


def test_a_field_newer_than_the_event_must_be_as_the_upgrade_left_it(cast, undone):
    for event in Event.objects.filter(subject_id=cast.agency):
        data = orjson.loads(event.data)
        del data["requires_second_factor"]
        event.data = orjson.dumps(data).decode()
        event.save()
    assert list(find_differences()) == []
    Agency.objects.filter(pk=cast.agency).update(requires_second_factor=True)
    [difference] = find_differences()
    assert str(difference).endswith(": requires_second_factor")
