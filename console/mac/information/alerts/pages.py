from functools import cached_property

from django.db.models import QuerySet

from console.frame.listing import Listing
from console.frame.pages import Page
from console.frame.routing import page_at
from mac.information.received_alerts.models import AlertFeed, ReceivedAlert


@page_at("alerts/", name="alerts")
class Alerts(Page):
    template = "alerts/alerts.html"
    section = "picture"
    parts = {"alerts/_list": [ReceivedAlert], "alerts/_feeds": [AlertFeed]}

    @cached_property
    def alerts(self) -> Listing[ReceivedAlert]:
        newest = ReceivedAlert.objects.defer("geometry").order_by("-sent_at", "id")
        return self.listing(newest, "event", "headline", "area_description", "sender_name")

    @property
    def feeds(self) -> QuerySet[AlertFeed]:
        return self.visible(AlertFeed.objects.current()).order_by("name")
