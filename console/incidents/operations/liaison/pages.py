from functools import cached_property

from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse

from console.frame.pages import IncidentRecordPage, Page, natures_of
from console.frame.qr import full_address
from console.frame.routing import page_at
from console.incidents.base.incident.pages import HEADING, IncidentPage
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.operations.liaison.arrivals.models import (
    Arrival,
    ArrivalLink,
    active_links,
    waiting_arrivals,
)
from incidents.operations.liaison.participation.models import Participation, Representative
from incidents.operations.organization.chart.models import Appointment
from incidents.operations.resources.check_ins.models import CheckIn
from mac.eoc.picture.queries import incidents_in_view


@page_at("liaison/", name="desks")
class Desks(Page):
    """Lists liaison desks, or redirects to the desk if the viewer works only one."""

    template = "liaison/desks.html"
    section = "desks"
    parts = {"liaison/_desks": [Incident, Appointment]}

    def get(self, request: HttpRequest, **kwargs: object) -> HttpResponse:
        if "part" not in request.GET and len(self.incidents) == 1:
            return redirect("desk", self.incidents[0].id)
        return super().get(request, **kwargs)

    @cached_property
    def incidents(self) -> QuerySet[Incident]:
        mine = incidents_in_view(self.viewer).filter(id__in=self.viewer.scopes_with(roles.LIAISE))
        return mine.select_related("agency").order_by("-started_at")

    @property
    def natures(self) -> set[str]:
        return natures_of(self.incidents)


@page_at("incidents/<uuid:id>/liaison/", name="desk")
class Desk(IncidentPage):
    template = "liaison/desk.html"
    section = "desks"
    parts = {
        **HEADING,
        "liaison/_arrivals": [Arrival],
        "liaison/_gate_count": [Arrival],
        "liaison/_forms": [],
        "liaison/_roll": [Participation, Representative, CheckIn],
        "liaison/_posters": [ArrivalLink],
    }

    @cached_property
    def arrivals(self) -> QuerySet[Arrival]:
        waiting = waiting_arrivals().filter(incident=self.record)
        return self.visible(waiting).select_related("incident")

    @cached_property
    def links(self) -> QuerySet[ArrivalLink]:
        return self.visible(active_links().filter(incident=self.record).order_by("expires_at"))


@page_at("posters/<uuid:id>/", name="poster")
class Poster(IncidentRecordPage[ArrivalLink]):
    model = ArrivalLink
    template = "liaison/poster.html"
    section = "desks"
    parts = {"liaison/_poster": [ArrivalLink, Incident]}

    @property
    def is_working(self) -> bool:
        return active_links().filter(pk=self.record.pk).exists()

    @cached_property
    def address(self) -> str:
        return full_address(self.request, reverse("arrive", args=[self.record.secret]))
