"""The fictional agencies and people of the demo."""

from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from django.utils import timezone

from agencies.directory.models import Agency
from agencies.people.actions import add_member
from agencies.people.models import Person
from core.access.actor import Actor
from core.accounts.actions import create_account
from incidents.base.incident.actions import open_incident
from incidents.base.incident.models import Incident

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
class CastMember:
    name: str
    agency_code: str
    part: str
    membership: str = "member"


CAST = {
    "dispatcher": CastMember(
        "Dana Whitlock", "ALF", "Dispatcher and administrator, Alderwick Fire", "administrator"
    ),
    "commander": CastMember("Rosa Ibarra", "ALF", "Unified commander, Ridge Fire"),
    "commander2": CastMember("Tom Okafor", "BRF", "Unified commander, with a release to approve"),
    "commander3": CastMember("Mei Lindqvist", "BRF", "Incident commander, Quarry Fire"),
    "chief": CastMember("Ruth Calloway", "MFD", "Incident commander, Mill Street Fire"),
    "captain": CastMember("Owen Tarrant", "MFD", "Officer of Engine 31, inside at Mill Street"),
    "liaison": CastMember("Sam Petrakis", "ALF", "Liaison officer, Ridge Fire"),
    "pio": CastMember("Priya Nandakumar", "ALF", "Public information officer, Ridge Fire"),
    "planner": CastMember("Iris Delacroix", "ALF", "Planning section chief, Ridge Fire"),
    "eoc": CastMember("Elena Marsh", "OES", "EOC manager"),
    "area": CastMember("Walter Achebe", "OES", "Area commander"),
    "executive": CastMember(
        "Helen Strand", "BRF", "Fire chief, who delegates authority", "executive"
    ),
    "lender": CastMember(
        "Ken Oduya", "TFS", "Dispatcher at an agency asked for units", "dispatcher"
    ),
    "outsider": CastMember("Noor Castellan", "FHF", "Member of an agency that is not involved"),
}

Cast = dict[str, Actor]
Agencies = dict[str, Agency]


def add_cast_member(admin: Actor, username: str, agencies: Agencies) -> Actor:
    player = CAST[username]
    account = create_account(actor=admin, username=username, name=player.name)
    add_member(
        actor=admin, agency=agencies[player.agency_code], account=account, role=player.membership
    )
    return Actor(account)


def earlier(actor: Actor, *, minutes: int) -> Actor:
    return replace(actor, occurred_at=timezone.now() - timedelta(minutes=minutes))


def hours_from_now(hours: int) -> datetime:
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
