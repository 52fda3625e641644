"""What can be amended in the organization, its radio channels and its airspace."""

from django.db.models import QuerySet
from django.utils import timezone

from agencies.people.access import APPOINT
from agencies.people.respelling import respell_holder
from core.access.actor import Actor
from core.accounts.models import Account
from core.corrections.amendable import TENURE, Amendable, Amendment
from core.corrections.amending import after_amending
from core.corrections.strike_terms import May
from core.journal.models import Event
from core.problems import Conflict
from incidents.base import roles
from incidents.operations.organization.airspace.models import FlightRestriction
from incidents.operations.organization.channels.models import Channel
from incidents.operations.organization.chart.actions import reinstate
from incidents.operations.organization.chart.elements import ensure_name_is_free, rights_to_organize
from incidents.operations.organization.chart.models import Appointment, Element
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.operations.resources.check_ins.undoing import on_undone_release


def organizes(may: May, account: Account, record: Element | Appointment) -> bool:
    return any(may(right, record) for right in rights_to_organize(record.post))


def check_element(amendment: Amendment[Element]) -> None:
    element = amendment.record
    if amendment.changes("name") and not element.ended_at:
        ensure_name_is_free(element, element.name)


def check_appointment(amendment: Amendment[Appointment]) -> None:
    post = amendment.record
    holders = Appointment.objects.filter(
        incident=post.incident,
        position=post.position,
        element=post.element,
        capacity=Appointment.Capacity.HOLDER,
    )
    others = holders.exclude(pk=post.pk).exclude(ended_at__lte=post.started_at)
    other = others.filter(started_at__lt=post.ended_at or timezone.now()).first()
    if post.is_holder and other and amendment.changes(*TENURE):
        raise Conflict(
            f"{other} held that position then.",
            code="position_filled",
            field="started_at" if other.started_at < post.started_at else "ended_at",
            next_step="If their times are wrong too, amend those first.",
        )


Amendable(
    Element,
    by=[APPOINT, roles.CORRECT],
    also_by=organizes,
    fields=["name", "location"],
    times=TENURE,
    check=check_element,
)
Amendable(
    Appointment,
    by=[APPOINT, roles.CORRECT],
    also_by=organizes,
    fields=["name"],
    times=TENURE,
    check=check_appointment,
)
after_amending(Appointment)(respell_holder)
Amendable(Channel, by=[roles.SUPPORT])
Amendable(FlightRestriction, by=[roles.SUPPORT, roles.CORRECT], fields=["notice"], times=TENURE)


@on_undone_release
def restore_positions(actor: Actor, unit: CheckIn, side_effects: QuerySet[Event]) -> None:
    """The crew returns to the positions that the release ended, unless they have been filled."""
    ended = side_effects.filter(type="appointment.ended").values("subject_id")
    crew = [each["person"] for each in unit.crew if each["person"]]
    for post in Appointment.objects.filter(
        id__in=ended, person__in=crew, person__is_active=True, is_interim=False
    ):
        reinstate(actor, post)
