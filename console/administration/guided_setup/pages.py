"""The guided setup: the county, its EOC, its agencies and its people."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any
from urllib.parse import quote, urlencode

from django.http import Http404
from django.urls import reverse

from agencies.directory.models import Agency, Authority
from agencies.invitations.models import Invitation
from agencies.jurisdictions.counties import time_zones_in
from agencies.jurisdictions.models import Boundary, Jurisdiction
from agencies.jurisdictions.sketch import sketch
from agencies.people.models import Membership
from agencies.streets.queries import loaded_areas
from console.frame.pages import Page, RecordPage
from console.frame.qr import full_address
from console.frame.routing import page_at
from core.times import local_text
from mac.eoc.setup.queries import invitations_to_hand_out, place_of
from mac.eoc.staffing.models import Eoc, EocMember

STEPS = {
    "setup": "County",
    "setup_eoc": "EOC",
    "setup_agencies": "Agencies",
    "setup_colleagues": "Colleagues",
    "setup_invitations": "Invitations",
}


def next_step(eoc: Eoc, place: Jurisdiction) -> str:
    if not place.authorities.current().exists():
        return reverse("setup_eoc", args=[eoc.id])
    name = "setup_invitations" if invitations_to_hand_out(eoc) else "setup_colleagues"
    return reverse(name, args=[eoc.id])


@page_at("setup/", name="setup")
class ChooseCounty(Page):
    template = "guided_setup/county.html"
    parts = {"guided_setup/_started": [Eoc]}
    section = "administration"

    def admit(self) -> None:
        if not self.account.is_admin:
            raise Http404

    @property
    def steps(self) -> list[tuple[str, str]]:
        return [(label, self.request.path if n == "setup" else "") for n, label in STEPS.items()]

    @property
    def started(self) -> list[tuple[Eoc, str]]:
        eocs = Eoc.objects.filter(department=None).order_by("name")
        return [(eoc, next_step(eoc, place)) for eoc in eocs if (place := place_of(eoc))]


class Step(RecordPage[Eoc]):
    model = Eoc
    section = "administration"

    def admit(self) -> None:
        if not self.account.is_admin:
            raise Http404
        super().admit()

    @property
    def steps(self) -> list[tuple[str, str]]:
        return [
            (label, reverse(name, args=[] if name == "setup" else [self.record.id]))
            for name, label in STEPS.items()
        ]

    @cached_property
    def place(self) -> Jurisdiction | None:
        return place_of(self.record)


@page_at("setup/<uuid:id>/eoc/", name="setup_eoc")
class NameEoc(Step):
    template = "guided_setup/eoc.html"
    parts = {"guided_setup/_place": [Jurisdiction, Boundary]}

    @cached_property
    def boundary(self) -> Boundary | None:
        return Boundary.objects.filter(jurisdiction=self.place).first()

    @property
    def map(self) -> dict[str, Any] | None:
        return sketch([self.boundary.geometry]) if self.boundary else None

    @property
    def time_zones(self) -> list[str]:
        return time_zones_in(self.boundary.geometry) if self.boundary else []


@page_at("setup/<uuid:id>/agencies/", name="setup_agencies")
class AddAgencies(Step):
    template = "guided_setup/agencies.html"
    parts = {"guided_setup/_agencies": [Agency, Authority]}

    @property
    def authorities(self) -> list[Authority]:
        held = Authority.objects.current().filter(jurisdiction=self.place)
        return list(held.select_related("agency").order_by("agency__name", "agency", "created_at"))


@page_at("setup/<uuid:id>/colleagues/", name="setup_colleagues")
class InviteColleagues(AddAgencies):
    template = "guided_setup/colleagues.html"


@dataclass(frozen=True)
class Card:
    invitation: Invitation
    roles: str
    address: str
    expires: str

    @property
    def mailto(self) -> str:
        invitation = self.invitation
        body = (
            f"{invitation.name},\r\n\r\nYou are invited to join {invitation.agency} on MACS, which "
            f"we use to coordinate emergencies. Your role: {self.roles}.\r\n\r\n"
            f"Open this link to choose a username and password:\r\n{self.address}\r\n\r\n"
            f"It is for you alone, and works once, until {self.expires}."
        )
        query = urlencode({"subject": "Your invitation to MACS", "body": body}, quote_via=quote)
        email = invitation.person.email if invitation.person else ""
        return f"mailto:{quote(email, safe='@')}?{query}"


@page_at("setup/<uuid:id>/invitations/", name="setup_invitations")
class HandOutInvitations(Step):
    template = "guided_setup/invitations.html"
    parts = {"guided_setup/_invitations": [Invitation, EocMember]}

    @cached_property
    def cards(self) -> list[Card]:
        managers = {each.person_id for each in self.staff if each.role == EocMember.Role.MANAGER}
        return [
            Card(
                each,
                _roles_of(each, is_manager=each.person_id in managers),
                full_address(self.request, f"/join/{each.secret}/"),
                local_text(each.expires_at, self.zone, year=False),
            )
            for each in invitations_to_hand_out(self.record)
        ]

    @cached_property
    def staff(self) -> list[EocMember]:
        return list(self.record.members.current().order_by("name"))

    @property
    def has_streets(self) -> bool:
        return bool(loaded_areas())

    @property
    def all_links(self) -> str:
        return "\n".join(f"{each.invitation.name}: {each.address}" for each in self.cards)


def _roles_of(invitation: Invitation, *, is_manager: bool) -> str:
    roles = ["EOC manager" if is_manager else invitation.get_standing_role_display()]
    if invitation.role != Membership.Role.MEMBER or not invitation.standing_role:
        roles.append(invitation.get_role_display())
    return ", ".join(filter(None, roles))
