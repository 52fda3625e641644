from functools import cached_property

from django.db.models import QuerySet
from django.urls import reverse

from console.areacommand.centers.pages import HEADING, CenterPage
from console.frame.routing import page_at
from mac.eoc.shifts.models import Shift
from mac.eoc.staffing.models import Eoc, EocMember


class EocWorkPage(CenterPage):
    """A page of the EOC's own work, whose times are in the EOC's zone."""

    model = Eoc
    record: Eoc

    @cached_property
    def zone(self) -> str:
        return self.record.time_zone

    @property
    def offline_pages(self) -> dict[str, str]:
        titles = {"eoc_log": "Log", "eoc_seats": "Seats"}
        return {
            reverse(name, args=[self.record.id]): f"{self.record}: {title}"
            for name, title in titles.items()
        }


@page_at("eocs/<uuid:id>/", name="eoc")
class EocPage(CenterPage):
    model = Eoc
    record: Eoc
    template = "eoc/eoc.html"
    parts = {**HEADING, "eoc/_shifts": [Shift], "eoc/_staff": [], "eoc/_members": []}

    @property
    def members(self) -> QuerySet[EocMember]:
        return self.record.members.current().select_related("agency").order_by("role", "name")

    @property
    def shifts(self) -> QuerySet[Shift]:
        coming = self.record.shifts.filter(status__in=[Shift.Status.ON_DUTY, Shift.Status.PLANNED])
        return coming.prefetch_related("members").order_by("status", "starts_at")

    @property
    def below(self) -> list[tuple[Eoc, bool]]:
        seen = set(self.visible(self.record.children.all()))
        return [(each, each in seen) for each in self.record.children.order_by("name")]
