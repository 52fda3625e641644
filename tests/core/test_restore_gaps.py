import pytest
from django.utils import timezone

from core.access.policy import Viewer
from core.accounts.models import Account
from core.backup.incident_numbers import next_numbers, parse_number, skip_lost_numbers
from core.journal.gaps import gap_around, latest_restore, open_gap
from core.journal.models import Checkpoint
from core.journal.queries import read_cursor
from core.journal.verification import sign_checkpoint, verify
from core.stream.entries import missed_entries


@pytest.fixture
def kept(cast, settings, tmp_path):
    """The journal's last number before two restores in a row."""
    settings.DATA_FOLDER, kept = tmp_path, read_cursor()
    for _ in range(2):
        open_gap(key=settings.JOURNAL_KEY)
    return kept


def test_a_cursor_from_the_lost_journal_is_refused_for_good(cast, kept):
    resumed = read_cursor()
    cast.add("log-entries", text="After the restore")
    assert cast.admin.send("GET", f"events/?after={kept + 1}").json()["code"] == "cursor_ahead"
    assert cast.admin.all(f"events/?after={kept}") == cast.admin.all(f"events/?after={resumed}")
    assert latest_restore()["resumed_from"] == resumed


def test_a_socket_catches_up_across_the_gap_with_valid_cursors(cast, kept):
    cast.add("log-entries", text="After the restore")
    viewer, cursor, seen = Viewer.of(Account.objects.get(username="admin")), kept - 1, []
    while cursor < read_cursor():
        entries, cursor = missed_entries(viewer, frozenset(), cursor, read_cursor())
        assert gap_around(cursor) is None
        seen += [each.seq for each in entries]
    assert seen == [each["seq"] for each in cast.admin.all(f"events/?after={kept - 1}")]


def test_signing_goes_on_across_the_gap(cast, kept):
    for _ in range(2):
        sign_checkpoint()
        verdict = verify()
        assert (verdict.faults, verdict.signed_events) == ([], verdict.events)
        cast.add("log-entries", text="After the restore")
    assert verdict.events == kept + 1


def test_a_gap_cannot_be_forged(kept):
    gap = Checkpoint.objects.get(previous_seq=kept)
    Checkpoint.objects.filter(pk=gap.pk).update(previous_seq=kept - 1)
    assert any("are missing" in each for each in verify().faults)
    gap.save()


def test_numbering_continues_after_the_last_number_if_it_is_known(cast):
    [before] = next_numbers()
    skip_lost_numbers(timezone.now(), [parse_number(f"{before.year}-000140")])
    opened = cast.admin.post("incidents/", name="Next", agency=cast.agency)
    assert opened["number"] == f"{before.year}-000141"
