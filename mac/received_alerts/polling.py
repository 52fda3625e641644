"""Fetching the feeds that are due. No lock is held while a server is being slow."""

from datetime import timedelta
from urllib.parse import urljoin

from django.utils import timezone

from core.access.actor import MACS
from core.journal import writing
from core.journal.locks import lock
from core.journal.work import action, unit_of_work
from core.outbound import Unreachable, fetch
from core.problems import Invalid
from mac.received_alerts.actions import receive, set_standing
from mac.received_alerts.models import AlertFeed, ReceivedAlert
from mac.received_alerts.reading import MOST_BYTES, Entry, entries_in

Standing = ReceivedAlert.Standing
# The most linked documents fetched in one poll. The rest wait for the next.
MOST_LINKS = 100


def poll_due_feeds() -> None:
    for feed in AlertFeed.objects.current():
        now = timezone.now()
        if feed.polled_at is None or feed.polled_at + timedelta(minutes=feed.minutes) <= now:
            with unit_of_work():
                unclaimed = AlertFeed.objects.filter(pk=feed.pk, polled_at=feed.polled_at)
                is_ours = unclaimed.update(polled_at=now)
            if is_ours:
                _note(feed, _poll(feed))


def _poll(feed: AlertFeed) -> str:
    """What went wrong, if anything. One bad entry does not keep out the others."""
    try:
        content = fetch(feed.url, most_bytes=MOST_BYTES)
        entries = entries_in(content)
    except (Unreachable, Invalid) as error:
        return str(error)
    marks = {each.mark for each in entries if each.number}
    known = set(feed.alerts.filter(entry__in=marks).values_list("entry", flat=True))
    errors, links = [], 0
    for entry in (each for each in entries if not each.number or each.mark not in known):
        links += bool(entry.link)
        try:
            if not entry.link or links <= MOST_LINKS:
                _take(feed, entry, content)
        except (Unreachable, Invalid) as error:
            errors.append(f"Entry {entry.number or 1}: {error}")
    # An index says that an alert is over only by dropping it.
    for alert in feed.alerts.filter(is_summary=True, expires_at__gt=timezone.now()):
        standing = Standing.CURRENT if alert.entry in marks else Standing.DELISTED
        if alert.standing != standing:
            set_standing(MACS, alert, standing)
    return " ".join(errors[:3])


def _take(feed: AlertFeed, entry: Entry, content: bytes) -> None:
    found = [entry]
    if entry.link:
        try:
            address = urljoin(feed.url, entry.link)
        except ValueError:
            raise Invalid("Its link is not an address.") from None
        content = fetch(address, most_bytes=MOST_BYTES)
        found = entries_in(content)[:1]
    for each in found:
        if reading := each.read():
            receive(MACS, reading, content, feed=feed, entry=entry.mark)


@action
def _note(feed: AlertFeed, error: str) -> None:
    lock(feed)
    writing.amend(MACS, feed, {"error": error})
