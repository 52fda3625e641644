"""A scope's periods and meetings as an iCalendar feed, at a URL that needs no sign-in."""

from datetime import timedelta
from uuid import UUID

from django.core import signing
from django.utils.crypto import constant_time_compare, salted_hmac

from core.access.policy import Viewer, find, not_found
from core.accounts.models import Account
from core.records import Scope, kinds_of
from incidents.base.periods.models import Period
from incidents.planning.meetings.deadlines import NOTICE
from incidents.planning.meetings.models import Meeting

DEFAULT_LENGTH = timedelta(minutes=30)


def feed_path(account: Account, scope: Scope) -> str:
    """Return an account's feed path.

    The feed shows what the account can see, and stops working if its password changes or its
    credentials are revoked.
    """
    payload = [account.id.hex, scope.id.hex, _password_fingerprint(account)]
    return f"/calendar/{signing.Signer(salt='calendar').sign_object(payload)}.ics"


def read_feed(secret: str) -> bytes:
    from icalendar import Alarm, Calendar, Event

    scope = _scope_for_secret(secret)
    name = getattr(scope, "marked_name", str(scope))
    calendar = Calendar(version="2.0", prodid="-//MACS//Planning//EN")
    calendar.add("x-wr-calname", name)

    def add(record: Meeting | Period, **properties: object) -> None:
        event = Event()
        common = {"uid": record.id, "dtstamp": record.updated_at, "sequence": record.revision}
        for key, value in {**common, "summary": f"{name}: {record}", **properties}.items():
            event.add(key, str(value) if key == "uid" else value)
        if isinstance(record, Meeting):
            alarm = Alarm(action="DISPLAY", description="Meeting")
            alarm.add("trigger", -NOTICE)
            event.add_component(alarm)
        calendar.add_component(event)

    for kind in kinds_of(Period):
        for period in kind.of(scope) if kind.scope_kind_of_type() == scope.subject_kind else ():
            add(period, dtstart=period.starts_at, dtend=period.ends_at, transp="TRANSPARENT")
    for each in Meeting.objects.filter(scope_id=scope.id, cancelled_at=None).order_by("starts_at"):
        times = {"dtstart": each.starts_at, "dtend": each.starts_at + DEFAULT_LENGTH}
        add(each, location=each.location, description=each.agenda, **times)
    feed: bytes = calendar.to_ical()
    return feed


def _password_fingerprint(account: Account) -> str:
    revoked_at = account.credentials_revoked_at
    signed = account.password + (f" {revoked_at.timestamp()}" if revoked_at else "")
    return salted_hmac("calendar", signed, algorithm="sha256").hexdigest()[:12]


def _scope_for_secret(secret: str) -> Scope:
    try:
        account_id, scope_id, mark = signing.Signer(salt="calendar").unsign_object(secret)
    except signing.BadSignature:
        raise not_found(Meeting) from None
    account = Account.objects.filter(pk=account_id, is_active=True).first()
    if account is None or not constant_time_compare(mark, _password_fingerprint(account)):
        raise not_found(Meeting)
    viewer = Viewer.of(account)
    scope = find(viewer, Scope, UUID(scope_id))
    if not viewer.may(Meeting.read_right, scope.ref):
        raise not_found(Meeting)
    return scope
