"""Polls the feeds that are due. No lock is held while waiting for a remote server."""

from datetime import timedelta
from urllib.parse import urljoin

from django.utils import timezone

from core.access.actor import MACS
from core.journal import writing
from core.journal.locks import lock
from core.journal.work import action, unit_of_work
from core.outbound import Unreachable, fetch
from core.problems import Invalid
from mac.information.received_alerts.actions import receive, set_standing
from mac.information.received_alerts.models import AlertFeed, ReceivedAlert
from mac.information.received_alerts.reading import MAX_BYTES, Entry, entries_in

Standing = ReceivedAlert.Standing
# The maximum number of linked documents fetched in one poll. The rest wait for the next poll.
MAX_LINKS_PER_POLL = 100


def poll_due_feeds() -> None:
    for feed in AlertFeed.objects.current():
        now = timezone.now()
        if feed.polled_at is None or feed.polled_at + timedelta(minutes=feed.minutes) <= now:
            with unit_of_work():
                unclaimed = AlertFeed.objects.filter(pk=feed.pk, polled_at=feed.polled_at)
                is_ours = unclaimed.update(polled_at=now)
            if is_ours:
                _record_error(feed, _poll(feed))


def _poll(feed: AlertFeed) -> str:
    """Poll a feed and return any error text. One bad entry does not block the others."""
    try:
        entries = entries_in(fetch(feed.url, most_bytes=MAX_BYTES))
    except (Unreachable, Invalid) as error:
        return str(error)
    marks = {each.mark for each in entries if each.number}
    failures = {each.mark: feed.entries.get(each.mark, 0) if each.number else 0 for each in entries}
    wanted = [each for each in entries if failures[each.mark] is not None]
    errors, links = [], 0
    # Entries that keep failing go last, so that they cannot crowd out a new entry.
    for entry in sorted(wanted, key=lambda each: failures[each.mark]):
        links += bool(entry.link)
        try:
            if not entry.link or links <= MAX_LINKS_PER_POLL:
                _receive_entry(feed, entry)
                failures[entry.mark] = None
        except (Unreachable, Invalid) as error:
            failures[entry.mark] = (failures[entry.mark] or 0) + 1
            errors.append(f"Entry {entry.number or 1}: {error}")
    with unit_of_work():
        AlertFeed.objects.filter(pk=feed.pk).update(entries=failures)
    # A feed of summaries signals that an alert has ended only by dropping its entry.
    for alert in feed.alerts.filter(is_summary=True, expires_at__gt=timezone.now()):
        standing = Standing.CURRENT if alert.entry in marks else Standing.DELISTED
        if alert.standing != standing:
            set_standing(MACS, alert, standing)
    return " ".join(errors[:3])


def _receive_entry(feed: AlertFeed, entry: Entry) -> None:
    found = [entry]
    if entry.link:
        try:
            address = urljoin(feed.url, entry.link)
        except ValueError:
            raise Invalid("The entry's link is not a valid URL.") from None
        found = entries_in(fetch(address, most_bytes=MAX_BYTES))[:1]
    for each in found:
        if reading := each.read():
            receive(MACS, reading, feed=feed, entry=entry.mark)


@action
def _record_error(feed: AlertFeed, error: str) -> None:
    lock(feed)
    writing.amend(MACS, feed, {"error": error})
