from datetime import timedelta
from typing import Any

from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.utils import timezone
from django.views.decorators.http import require_safe

from console.frame.pages import Page
from core.api.downloads import download
from core.problems import NotFound
from incidents.planning.meetings.calendar import feed_path, read_feed
from incidents.planning.meetings.models import Meeting


class ShowsMeetings(Page):
    record: Any

    @property
    def meetings(self) -> QuerySet[Meeting]:
        cutoff = timezone.now() - timedelta(hours=2)
        upcoming = Meeting.objects.filter(starts_at__gte=cutoff, cancelled_at=None)
        return upcoming.filter(scope_id=self.record.id).order_by("starts_at")

    @property
    def calendar(self) -> str:
        return feed_path(self.account, self.record)


@require_safe
def calendar(request: HttpRequest, secret: str) -> HttpResponse:
    try:
        return download(read_feed(secret), "calendar.ics", "text/calendar; charset=utf-8")
    except NotFound:
        raise Http404 from None
