import pytest

from core.access.actor import COMMAND_LINE
from core.accounts.actions import create_account
from core.journal.chain import hash_event
from core.journal.models import Checkpoint, Counter, Event
from core.journal.verification import sign_checkpoint, verify


@pytest.fixture(autouse=True)
def signed_journal(db, settings, tmp_path):
    settings.DATA_FOLDER = tmp_path
    for username in "abc":
        create_account(actor=COMMAND_LINE, username=username)
    sign_checkpoint()
    assert (verify().signed_until, verify().faults) == (3, [])


def test_a_chain_rewritten_with_fresh_hashes_is_exposed():
    event = Event.objects.get(seq=2)
    event.summary = "Nothing"
    event.hash = hash_event(event, "")
    event.save()
    [fault] = verify().faults
    assert fault.startswith("event 2 (")


def test_a_journal_shortened_along_with_its_counter_and_checkpoints_is_exposed():
    Event.objects.filter(seq=3).delete()
    Counter.objects.filter(name=Counter.JOURNAL).update(value=2)
    Checkpoint.objects.all().delete()
    sign_checkpoint()
    assert "event 3 is missing" in verify().faults
