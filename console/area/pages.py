from functools import cached_property
from typing import Any

from django.db.models import F, QuerySet

from areacommand.oversight.models import AreaCommand, AreaIncident
from areacommand.staff.models import AreaAppointment
from console.frame.listing import Listing
from console.frame.pages import Page, RecordPage, natures_of
from console.picture.pages import RankedIncidents
from incidents.register.models import Incident
from mac.picture.queries import IncidentPicture


class AreaCommands(Page):
    template = "area/list.html"
    section = "area_commands"
    parts = {"area/_list": [AreaCommand]}

    @property
    def natures(self) -> set[str]:
        overseen = AreaIncident.objects.current().values("incident")
        return natures_of(self.visible(Incident.objects.filter(id__in=overseen)))

    @cached_property
    def area_commands(self) -> Listing[AreaCommand]:
        active_first = AreaCommand.objects.order_by(F("ended_at").desc(nulls_first=True), "name")
        return self.listing(self.visible(active_first), "name", "location")


class AreaCommandPage(RankedIncidents, RecordPage[AreaCommand]):
    model = AreaCommand
    template = "area/area_command.html"
    section = "area_commands"
    parts = {**RankedIncidents.parts, "area/_heading": [], "area/_staff": []}
    every_part_follows = [AreaCommand, AreaAppointment]

    @property
    def narrowing(self) -> dict[str, Any]:
        return {"area_command": self.record}

    def is_ranked(self, row: IncidentPicture) -> bool:
        return True

    @property
    def staff(self) -> QuerySet[AreaAppointment]:
        appointments = self.record.appointments.current().select_related("agency")
        return appointments.order_by("position", "name")
