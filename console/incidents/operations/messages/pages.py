from functools import cached_property

from django.db.models import Prefetch

from console.frame.listing import Listing
from console.frame.routing import page_at
from console.incidents.base.incident.pages import HEADING, PlanningPage
from incidents.operations.command.messages.models import GeneralMessage


@page_at("incidents/<uuid:id>/messages/", name="messages")
class Messages(PlanningPage):
    template = "messages/messages.html"
    parts = {**HEADING, "messages/_list": [GeneralMessage]}

    @cached_property
    def messages(self) -> Listing[GeneralMessage]:
        replies = Prefetch("replies", GeneralMessage.objects.order_by("sent_at"))
        first = GeneralMessage.objects.filter(incident=self.record, in_reply_to=None)
        newest = first.select_related("incident").prefetch_related(replies).order_by("-sent_at")
        return self.listing(newest, "subject", "text", "to_name", "from_name")
