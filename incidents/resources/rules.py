from agencies.inventory.models import Resource
from agencies.people.models import Person
from core.access.actor import Actor
from core.journal.locks import lock_name
from core.problems import Conflict, Forbidden, Problem
from core.rules.catalogue import refusal
from incidents import roles
from incidents.liaison.models import Representative
from incidents.resources.models import ON_SCENE, CheckIn


@refusal("A resource or a person is checked in at one place, in one incident.")
def already_checked_in(actor: Actor, arriving: Resource | Person | None) -> Problem | None:
    if arriving is None:
        return None
    # Two incidents have different locks, so the one arriving needs a lock of its own.
    lock_name(f"arrival of {arriving.ref}")
    field = arriving.subject_kind
    stay: CheckIn | Representative | None
    stay = CheckIn.objects.filter(ON_SCENE, **{field: arriving}).first()
    if stay is None and isinstance(arriving, Person):
        stay = Representative.objects.filter(person=arriving, checked_out_at=None).first()
    if stay is None:
        return None
    if not actor.may_see(stay):
        return Conflict(
            f"{arriving} is checked in at another incident.",
            field=field,
            next_step=f"Ask {arriving.agency} to have it released there, or moved here.",
        )
    place = f", at {stay.location}" if stay.location else ""
    return Conflict(
        f"{arriving} is already checked in at {stay.incident}{place}.",
        field=field,
        next_step="Move it here." if isinstance(stay, CheckIn) else "Check them out there first.",
        about=str(stay.ref),
    )


@refusal("Only command releases a resource.")
def release_not_authorised(actor: Actor, check_in: CheckIn) -> Problem | None:
    if actor.may(roles.RELEASE_RESOURCES, check_in):
        return None
    return Forbidden(
        f"Only the command of {check_in.incident} can release {check_in}.",
        next_step="Ask command, or its dispatcher.",
    )
