"""The fictional agencies and people of the demo."""

from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from django.utils import timezone

from agencies.directory.models import Agency
from agencies.people.actions import add_member
from agencies.people.models import Person
from core.access.actor import Actor
from core.accounts.actions import create_account
from incidents.register.actions import open_incident
from incidents.register.models import Incident

ADMINISTRATOR = "admin"

AGENCIES = {
    "ALF": ("Alderwick County Fire", Agency.Kind.LOCAL),
    "BRF": ("Brackenmoor County Fire", Agency.Kind.LOCAL),
    "ALS": ("Alderwick County Sheriff", Agency.Kind.LOCAL),
    "OES": ("Tamarack Office of Emergency Services", Agency.Kind.STATE),
    "TFS": ("Tamarack Forest Service", Agency.Kind.STATE),
    "VPL": ("Valley Power and Light", Agency.Kind.PRIVATE),
    "MFD": ("Millbrook Fire Department", Agency.Kind.LOCAL),
    "MWD": ("Millbrook Water District", Agency.Kind.LOCAL),
    "TRS": ("Tamarack Relief Society", Agency.Kind.NONGOVERNMENTAL),
    "FHF": ("Far Harbor Fire", Agency.Kind.LOCAL),
}


@dataclass(frozen=True)
class Player:
    name: str
    agency_code: str
    part: str
    membership: str = "member"


CAST = {
    "dispatcher": Player(
        "Dana Whitlock", "ALF", "Dispatcher and administrator, Alderwick Fire", "administrator"
    ),
    "commander": Player("Rosa Ibarra", "ALF", "Unified commander, Ridge Fire"),
    "commander2": Player("Tom Okafor", "BRF", "Unified commander, with a release to approve"),
    "commander3": Player("Mei Lindqvist", "BRF", "Incident commander, Quarry Fire"),
    "chief": Player("Ruth Calloway", "MFD", "Incident commander, Mill Street Fire"),
    "captain": Player("Owen Tarrant", "MFD", "Officer of Engine 31, inside at Mill Street"),
    "liaison": Player("Sam Petrakis", "ALF", "Liaison officer, Ridge Fire"),
    "pio": Player("Priya Nandakumar", "ALF", "Public information officer, Ridge Fire"),
    "planner": Player("Iris Delacroix", "ALF", "Planning section chief, Ridge Fire"),
    "eoc": Player("Elena Marsh", "OES", "EOC manager"),
    "area": Player("Walter Achebe", "OES", "Area commander"),
    "executive": Player("Helen Strand", "BRF", "Fire chief, who delegates authority", "executive"),
    "lender": Player("Ken Oduya", "TFS", "Dispatcher at an agency asked for units", "dispatcher"),
    "outsider": Player("Noor Castellan", "FHF", "Member of an agency that is not involved"),
}

Cast = dict[str, Actor]
Agencies = dict[str, Agency]


def enrol(admin: Actor, username: str, agencies: Agencies) -> Actor:
    player = CAST[username]
    account = create_account(actor=admin, username=username, name=player.name)
    add_member(
        actor=admin, agency=agencies[player.agency_code], account=account, role=player.membership
    )
    return Actor(account)


def earlier(actor: Actor, *, minutes: int) -> Actor:
    return replace(actor, occurred_at=timezone.now() - timedelta(minutes=minutes))


def hours_on(hours: int) -> datetime:
    return timezone.now() + timedelta(hours=hours)


def person_of(actor: Actor) -> Person:
    return Person.objects.get(pk=str(actor.person_id))


def open_exercise(
    actor: Actor, agency: Agency, name: str, kind: str, latitude: float, longitude: float
) -> Incident:
    return open_incident(
        actor=actor,
        agency=agency,
        name=name,
        kind=kind,
        nature=Incident.Nature.EXERCISE,
        latitude=latitude,
        longitude=longitude,
    )
