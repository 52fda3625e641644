"""Printable cards for checking in a unit with a phone's camera."""

from functools import cached_property

from django.urls import reverse

from agencies.inventory.models import Resource
from console.administration.directory.pages import AgencyPage
from console.frame.pages import RecordPage, natures_of
from console.frame.qr import full_address
from console.frame.routing import page_at
from core.access.policy import get_or_not_found
from core.records import VIEW
from incidents.base import roles
from incidents.base.incident.commitments import REAL
from incidents.base.incident.models import Incident
from incidents.operations.resources.check_ins.models import COMMITTED, CheckIn
from mac.eoc.picture.queries import incidents_in_view


@page_at("agencies/<uuid:id>/cards/", name="unit_cards")
class UnitCards(AgencyPage):
    template = "administration/unit_cards.html"
    parts = {}

    @cached_property
    def cards(self) -> list[tuple[Resource, str]]:
        return [
            (unit, full_address(self.request, reverse("scanned_card", args=[unit.id])))
            for unit in self.inventory
        ]


@page_at("resources/<uuid:id>/", name="scanned_card")
class ScannedCard(RecordPage[Resource]):
    model = Resource
    template = "administration/scanned_card.html"
    parts = {"administration/_scanned_card": [CheckIn, Incident]}

    def admit(self) -> None:
        # No permission is needed, because this page shows nothing about the unit that is not
        # already printed on the card.
        self.record = get_or_not_found(Resource.objects.select_related("agency"), self.kwargs["id"])

    @cached_property
    def stay(self) -> CheckIn | None:
        current = self.visible(CheckIn.objects.filter(COMMITTED, resource=self.record))
        return current.filter(REAL).first() or current.first()

    @property
    def choices(self) -> list[tuple[Incident, CheckIn | None]]:
        """Pair each incident with the check-in that stands in its way, or that is already there."""
        current = self.visible(CheckIn.objects.filter(COMMITTED, resource=self.record))
        stays = {each.incident.is_exercise: each for each in current.select_related("incident")}
        return [(each, stays.get(each.is_exercise)) for each in self.incidents]

    @cached_property
    def incidents(self) -> list[Incident]:
        is_own = self.rights.may(VIEW, self.record)
        right = roles.CHECK_IN_OWN_UNITS if is_own else roles.CHECK_IN
        mine = incidents_in_view(self.viewer).filter(id__in=self.viewer.scopes_with(right))
        incidents = list(mine.order_by("-started_at"))
        self.rights.load(incidents)
        return incidents

    @property
    def natures(self) -> set[str]:
        return natures_of(Incident.objects.filter(id__in=[each.id for each in self.incidents]))
