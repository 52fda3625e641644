"""Django's database sessions, loaded by a prepared query because every page refresh needs one."""

from django.contrib.sessions.backends import db
from django.contrib.sessions.models import Session
from django.utils import timezone

from core.prepared import first


class SessionStore(db.SessionStore):
    def _get_session_from_db(self) -> Session | None:
        session = first(
            lambda key, now: Session.objects.filter(session_key=key, expire_date__gt=now),
            self.session_key,
            timezone.now(),
        )
        if session is None:
            self._session_key = None
        return session
