"""What stays open to someone who is signed in but has not met their agency's sign-in policy."""

import orjson
from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import Resolver404, resolve

from console.forms.plain import PlainForm
from console.frame.views import SignedInView
from core.access.actor import Actor
from core.access.policy import find
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.logistics.requests.models import ResourceRequest
from incidents.operations.safety.emergencies.actions import (
    SAFETY_ORDER_KINDS,
    acknowledge,
    send_emergency,
)
from incidents.operations.safety.emergencies.models import Emergency
from incidents.operations.safety.emergencies.queries import unacknowledged_by

# The API's writes that call for help, answer such a call, or account for crews.
LIFE_SAFETY_ROUTES = {
    "api:check-ins-report-air",
    "api:check-ins-report-missing",
    "api:emergencies-acknowledge",
    "api:emergencies-detail",
    "api:emergencies-list",
    "api:missing-persons-found",
    "api:roll-calls-answer",
    "api:roll-calls-list",
    "api:zone-entries-end",
    "api:zone-entries-list",
}


def is_life_safety_write(request: HttpRequest) -> bool:
    if request.method not in {"POST", "PATCH"}:
        return False
    try:
        route = resolve(request.path_info).view_name
    except Resolver404:
        return False
    if route == "api:resource-requests-list":
        return _is_urgent(request)
    return route in LIFE_SAFETY_ROUTES


def _is_urgent(request: HttpRequest) -> bool:
    try:
        body = orjson.loads(request.body)
    except orjson.JSONDecodeError:
        return False
    return isinstance(body, dict) and body.get("urgency") == ResourceRequest.Urgency.URGENT


class EmergencyForm(PlainForm):
    incident = forms.UUIDField()
    kind = forms.ChoiceField(choices=Emergency.Kind.choices)


class SendEmergency(SignedInView):
    """The emergency buttons alone, as a plain page, because the console's own pages are closed."""

    def get(self, request: HttpRequest) -> HttpResponse:
        return self._show(EmergencyForm())

    def post(self, request: HttpRequest) -> HttpResponse:
        form = EmergencyForm(request.POST)
        if not form.is_valid():
            form.status = 400
            return self._show(form)
        incident = find(self.viewer, Incident, form.cleaned_data["incident"])
        with form.showing_refusals():
            send_emergency(
                actor=Actor(self.account), incident=incident, kind=form.cleaned_data["kind"]
            )
            return redirect(request.path)
        return self._show(form)

    def _show(self, form: EmergencyForm) -> HttpResponse:
        reportable = self.viewer.scopes_with(roles.REPORT)
        incidents = Incident.objects.filter(id__in=reportable, closed_at=None).order_by(
            "-started_at"
        )
        sent = Emergency.objects.current().filter(sender=self.account, incident__in=reportable)
        context = {
            "form": form,
            "incidents": [(each, self._kinds_at(each)) for each in incidents],
            "sent": sent.select_related("incident").order_by("-started_at"),
            "alarms": unacknowledged_by(self.viewer),
        }
        return render(self.request, "signin/emergency.html", context, status=form.status)

    def _kinds_at(self, incident: Incident) -> list[Emergency.Kind]:
        may_order = self.rights.may(roles.STOP_WORK, incident)
        return [kind for kind in Emergency.Kind if may_order or kind not in SAFETY_ORDER_KINDS]


class AcknowledgmentForm(PlainForm):
    emergency = forms.UUIDField()


class Alarms(SignedInView):
    """The alarm alone, which a page polls for because it is refused a socket."""

    def get(self, request: HttpRequest) -> HttpResponse:
        return self._show()

    def post(self, request: HttpRequest) -> HttpResponse:
        form = AcknowledgmentForm(request.POST)
        if not form.is_valid():
            return self._show(400)
        emergency = find(self.viewer, Emergency, form.cleaned_data["emergency"])
        with form.showing_refusals():
            acknowledge(actor=Actor(self.account), emergency=emergency)
        return self._show(form.status)

    def _show(self, status: int = 200) -> HttpResponse:
        context = {"alarms": unacknowledged_by(self.viewer)}
        return render(self.request, "signin/alarms.html", context, status=status)
