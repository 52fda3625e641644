from functools import cached_property
from typing import Any

from django.db.models import F, QuerySet

from areacommand.delegations.models import Delegation, delegations_to
from areacommand.oversight.models import DUTIES, AreaCommand, AreaIncident
from areacommand.staff.agreement import area_commanders
from areacommand.staff.models import AreaAppointment
from console.areacommand.centers.pages import HEADING, CenterPage
from console.areacommand.centers.ranking import RANKING, RankedIncidents
from console.frame.listing import Listing
from console.frame.pages import Page, natures_of
from console.frame.routing import page_at
from incidents.base.incident.models import Incident
from incidents.operations.command.objectives.models import ObjectiveSet
from incidents.operations.command.situation.models import SituationReport
from incidents.operations.organization.airspace.models import FlightRestriction
from incidents.operations.organization.channels.models import Channel
from mac.eoc.picture.queries import IncidentPicture, read_picture


@page_at("area-commands/", name="area_commands")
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


class AreaPage(CenterPage):
    model = AreaCommand
    record: AreaCommand


@page_at("area-commands/<uuid:id>/", name="area_command")
class AreaCommandPage(RankedIncidents, AreaPage):
    template = "area/area_command.html"
    parts = {**RankedIncidents.parts, **HEADING}

    @property
    def narrowing(self) -> dict[str, Any]:
        return {"area_command": self.record}


@page_at("area-commands/<uuid:id>/command/", name="area_organization")
class AreaOrganization(AreaPage):
    template = "area/organization.html"
    duties = DUTIES
    parts = {
        **HEADING,
        "area/_staff": [],
        "area/_agreement": [],
        "area/_checklist": [],
        "teams/_delegations": [Delegation],
    }

    @property
    def staff(self) -> QuerySet[AreaAppointment]:
        appointments = self.record.appointments.current().select_related("agency")
        return appointments.order_by("position", "name")

    @property
    def agreement(self) -> list[tuple[AreaAppointment, bool]]:
        commanders = area_commanders(self.record)
        return [(each, str(each.person_id) in self.record.agreed_by) for each in commanders]

    @cached_property
    def delegations(self) -> list[Delegation]:
        return delegations_to(self.record)


@page_at("area-commands/<uuid:id>/compare/", name="comparison")
class Comparison(AreaPage):
    template = "area/comparison.html"
    parts = {
        **HEADING,
        "area/_comparison": [*RANKING, SituationReport, ObjectiveSet, Channel, FlightRestriction],
    }

    @property
    def numbered(self) -> list[tuple[Any, ...]]:
        compared = self.compared
        numbers = self.order_in_force.numbers(row.incident.id for row, *_ in compared)
        return [(numbers.get(each[0].incident.id), *each) for each in compared]

    @property
    def compared(self) -> list[tuple[IncidentPicture, list[Channel], list[FlightRestriction]]]:
        channels = Channel.objects.filter(incident__in=self.incidents).order_by("name")
        closed = FlightRestriction.objects.current().filter(incident__in=self.incidents)
        return [
            (
                row,
                [each for each in channels if each.incident_id == row.incident.id],
                [each for each in closed if each.incident_id == row.incident.id],
            )
            for row in read_picture(self.viewer, area_command=self.record).incidents
        ]
