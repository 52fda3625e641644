from django.db.models import QuerySet

from agencies.positions.catalog import COMMANDER, POSITIONS
from console.frame.pages import Sheet
from console.frame.routing import page_at
from console.incidents.base.incident.pages import HEADING, IncidentPage
from incidents.operations.board.board import Board
from incidents.operations.command.commanders.models import Command
from incidents.operations.organization.airspace.models import FlightRestriction
from incidents.operations.organization.channels.models import Channel
from incidents.operations.organization.chart.models import Appointment, Element
from incidents.operations.resources.check_ins.models import CheckIn


@page_at("incidents/<uuid:id>/chart/", name="chart")
class Chart(IncidentPage):
    template = "organization/chart.html"
    parts = {
        **HEADING,
        "organization/_tree": [Element, Channel, CheckIn, Command],
        "organization/_checklists": [],
        "organization/_channels": [Channel, Element],
        "organization/_airspace": [FlightRestriction],
    }

    @property
    def flight_restrictions(self) -> QuerySet[FlightRestriction]:
        return (
            FlightRestriction.objects.current().filter(incident=self.record).order_by("started_at")
        )

    @property
    def root(self) -> object:
        return self.board.nodes[None]

    @property
    def own_appointments(self) -> list[Appointment]:
        return [each for each in self.board.staff if each.person_id == self.account.person_id]

    @property
    def commanders_duties(self) -> object:
        is_commander = any(c.person_id == self.account.person_id for c in self.board.commanders)
        return POSITIONS[COMMANDER].duties if is_commander else []

    @property
    def channels(self) -> QuerySet[Channel]:
        return Channel.objects.filter(incident=self.record).order_by("purpose", "name")


@page_at("sheets/elements/<uuid:id>/", name="element_sheet")
class ElementSheet(Sheet[Element]):
    model = Element
    template = "organization/element_sheet.html"

    @property
    def posts(self) -> QuerySet[Appointment]:
        return self.record.appointments.current().select_related("agency").order_by("created_at")

    @property
    def acting(self) -> Appointment | None:
        return Board(self.record.incident).supervisor_over(self.record)


@page_at("sheets/appointments/<uuid:id>/", name="appointment_sheet")
class AppointmentSheet(Sheet[Appointment]):
    model = Appointment
    template = "organization/appointment_sheet.html"
