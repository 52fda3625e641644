from typing import Any

from agencies.jurisdictions.models import Jurisdiction
from agencies.jurisdictions.queries import is_county, touched_by
from core.access.actor import Actor
from core.access.policy import Viewer
from core.journal import writing
from core.journal.locks import lock, lock_scopes
from core.journal.work import action
from core.outbound import check_address
from core.problems import Forbidden, Invalid
from core.records import SYSTEM
from incidents.base.attachments.actions import store
from incidents.base.roles import FIND_RESOURCES
from mac.information.received_alerts.models import AlertFeed, AlertReference, ReceivedAlert
from mac.information.received_alerts.reading import ParsedAlert, entries_in

Standing = ReceivedAlert.Standing
# One upload is limited because it holds the database's write lock. `macs import` works in batches
# instead.
MAX_ALERTS_PER_UPLOAD = 200


@action
def upload_alerts(*, actor: Actor, content: bytes) -> ReceivedAlert:
    """Upload a CAP file or an Atom feed, as EOC or area command staff.

    The response is the first alert in the file.
    """
    if actor.account and not Viewer.of(actor.account).may_anywhere(FIND_RESOURCES):
        raise Forbidden("Only the staff of an EOC or an area command may add alerts.")
    try:
        entries = entries_in(content)
        if len(entries) > MAX_ALERTS_PER_UPLOAD:
            raise Invalid(
                f"Upload at most {MAX_ALERTS_PER_UPLOAD} alerts at once, or add it as a feed."
            )
        readings = [reading for each in entries if (reading := each.read())]
        if not readings:
            raise Invalid("This feed contains no alerts. If it links to them, add it for polling.")
    except Invalid as problem:
        problem.field = "content"
        raise
    received = [receive(actor, each) for each in readings]
    return received[0]


@action
def receive(actor: Actor, reading: ParsedAlert, **source: Any) -> ReceivedAlert:
    """Store a message once. The result is the same whichever order related messages arrive in."""
    lock_scopes(SYSTEM)
    if known := ReceivedAlert.objects.filter(key=reading.values["key"]).first():
        is_from_another_feed = (
            known.feed and not known.feed.ended_at and known.feed != source.get("feed")
        )
        return known if is_from_another_feed else writing.amend(actor, known, source)
    alert = ReceivedAlert(original=store(reading.original), **reading.values, **source)
    alert.standing = _standing_of(alert)
    coded = Jurisdiction.objects.filter(code__in=reading.codes)
    places = {each for each in coded if each.kind in {"county", "state"} or is_county(each)}
    places |= touched_by(alert.geometry) if alert.geometry else set()
    writing.save(
        actor, alert, "created", f"Alert received: {alert}", sets={"jurisdictions": places}
    )
    AlertReference.objects.bulk_create(
        AlertReference(alert=alert, key=each) for each in set(reading.references)
    )
    for earlier in ReceivedAlert.objects.filter(key__in=alert.references.values("key")):
        set_standing(actor, earlier, _standing_of(earlier))
    return alert


@action
def set_standing(actor: Actor, alert: ReceivedAlert, standing: str) -> None:
    lock(alert)
    if alert.standing != standing:
        alert.standing = standing
        writing.save(actor, alert, "updated", f"{alert.get_standing_display()}: {alert}")


@action
def add_feed(*, actor: Actor, url: str, **details: Any) -> AlertFeed:
    """Add a feed for MACS to poll."""
    actor.authorize_administrator()
    check_address(url, field="url")
    feed = AlertFeed(url=url, **details)
    return writing.start(actor, feed, f"Alerts are fetched from {feed}")


@action
def end_feed(*, actor: Actor, alert_feed: AlertFeed) -> AlertFeed:
    """Stop polling a feed. Its alerts stay until they expire."""
    actor.authorize_administrator()
    lock(alert_feed)
    return writing.end(actor, alert_feed, f"Alerts are no longer fetched from {alert_feed}")


def _standing_of(alert: ReceivedAlert) -> str:
    """Only an alert's own sender can end it, and a test message never ends an actual alert."""
    later = ReceivedAlert.objects.filter(
        references__key=alert.key, sender=alert.sender, status=alert.status
    ).exclude(key=alert.key)
    later_types = set(later.values_list("message_type", flat=True))
    if "Cancel" in later_types:
        return Standing.CANCELLED
    return Standing.SUPERSEDED if "Update" in later_types else alert.standing
