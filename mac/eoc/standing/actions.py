"""An EOC's standing roles and its standing JIC, which are in place before any incident."""

from uuid import UUID

from agencies.invitations.models import Invitation
from agencies.people.access import APPOINT
from agencies.people.models import Person
from core.access.actor import Actor
from core.access.policy import Viewer
from core.access.roles import MANAGE
from core.journal import writing
from core.journal.locks import lock
from core.journal.work import action
from core.problems import Conflict, Forbidden, Invalid
from mac.eoc.staffing.actions import add_member
from mac.eoc.staffing.models import Eoc, EocMember
from mac.eoc.standing.queries import eocs_staffed_by, standing_jic_of
from mac.information.jic.models import Jic

EOC_ROLES = {
    Invitation.StandingRole.PIO: EocMember.Role.PIO,
    Invitation.StandingRole.LIAISON_OFFICER: EocMember.Role.LIAISON_OFFICER,
    Invitation.StandingRole.EOC_STAFF: EocMember.Role.STAFF,
}


@action
def open_standing_jic(*, actor: Actor, eoc: Eoc, name: str = "") -> Jic:
    """Open the EOC's standing JIC, which serves each incident in its area that has no other JIC.

    The response is the JIC. If the EOC already has one, nothing changes.
    """
    actor.authorize(MANAGE, eoc)
    if existing := standing_jic_of(eoc):
        return existing
    jic = Jic(
        name=name or f"{eoc.name.removesuffix(' EOC')[:196]} JIC",
        convener=str(eoc.ref),
        location=eoc.location,
        is_standing=True,
    )
    return writing.save(actor, jic, "created", f"{jic} opened")


def choose_eoc(actor: Actor, eoc_id: UUID | None) -> UUID:
    """A standing role reaches every agency's incidents, so an agency alone cannot give one."""
    own = eocs_staffed_by(Viewer.of(actor.account)) if actor.account else Eoc.objects.all()
    found = list(own.filter(id=eoc_id) if eoc_id else own.filter(department=None)[:2])
    if len(found) == 1:
        return found[0].id
    if found:
        raise Invalid("Choose the EOC at which they hold the role.", code="required", field="eoc")
    if not actor.is_admin:
        raise Forbidden(
            "Only the EOC's manager or a MACS administrator can give a standing role.",
            field="standing_role",
            next_step="Invite them without it, and ask the EOC's manager to add them to its staff.",
        )
    if eoc_id:
        raise Invalid("There is no such EOC.", field="eoc")
    raise Invalid(
        "A standing role is held at an EOC, and there is no EOC yet.",
        field="standing_role",
        next_step="Set up the EOC first.",
    )


def appoint_invited(actor: Actor, invitation: Invitation, person: Person) -> None:
    eoc = Eoc.objects.filter(id__in=[invitation.eoc]).first()
    if eoc is None:
        raise Conflict(
            "The EOC that you were invited to has been removed.",
            code="already_ended",
            next_step="Ask for a new invitation.",
        )
    lock(eoc)
    # Without this check, a manager could save a link and regain access after being removed.
    if not Actor(invitation.invited_by).may(APPOINT, eoc):
        raise Conflict(
            f"The person who invited you no longer manages {eoc}.",
            code="already_ended",
            next_step="Ask its manager for a new invitation.",
        )
    role = EOC_ROLES[Invitation.StandingRole(invitation.standing_role)]
    held = eoc.members.current().filter(person=person).first()
    if held is None:
        add_member(actor=actor, eoc=eoc, person=person, role=role)
    elif held.role != EocMember.Role.MANAGER:
        writing.amend(actor, held, {"role": role})
