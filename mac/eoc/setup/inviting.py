"""Turns a pasted list of colleagues into roster entries and invitations."""

from agencies.directory.actions import identify_agency
from agencies.directory.models import Agency, Discipline
from agencies.invitations.actions import invite, revoke_invitation
from agencies.invitations.models import Invitation
from agencies.people.actions import add_person, update_person
from agencies.people.models import Membership, Person
from core.access.actor import Actor
from core.accounts.models import Account
from core.folding import fold_text
from core.journal.locks import lock
from core.journal.work import action
from core.problems import Invalid
from core.search import named
from mac.eoc.setup.colleagues import Colleague, Interpreter
from mac.eoc.setup.pasting import Entry, read_people, refusal
from mac.eoc.setup.queries import agencies_by_discipline, invitations_to_hand_out, require_place
from mac.eoc.setup.usual import USUAL_ROLES, UsualRole
from mac.eoc.staffing.actions import add_member, end_membership
from mac.eoc.staffing.models import Eoc, EocMember
from mac.eoc.standing.actions import EOC_ROLES

MAX_COLLEAGUES = 200
STANDING_ROLES = {at_eoc: standing for standing, at_eoc in EOC_ROLES.items()}


@action
def invite_colleagues(*, actor: Actor, eoc: Eoc, colleagues: str, role: str = "eoc_staff") -> Eoc:
    """Invite a pasted list of people. Their links are then at `eocs/ID/invitations/`.

    Someone who is listed again keeps their link, unless they are given another role. If any line
    cannot be read, nobody is invited.
    """
    actor.authorize_administrator()
    lock(eoc)
    place = require_place(eoc)
    holders, interpreter = agencies_by_discipline(place), Interpreter(place)
    own = holders.get(Discipline.EMERGENCY_MANAGEMENT) or next(iter(holders.values()), None)
    if own is None:
        raise Invalid(
            f"No agency has authority in {place} yet, so there is none to invite them to.",
            next_step="Add the agencies first.",
        )
    entries = read_people(colleagues, interpreter.is_known)
    if not 0 < len(entries) <= MAX_COLLEAGUES:
        raise Invalid(f"List from 1 to {MAX_COLLEAGUES} people at a time.", field="colleagues")
    _require_own_addresses(entries)
    given: dict[Person, list[UsualRole]] = {}
    for entry in entries:
        colleague = interpreter.interpret(entry)
        try:
            person = _enroll(actor, colleague, own, [*holders.values()])
        except Invalid as problem:
            raise refusal(entry, problem.detail) from problem
        given.setdefault(person, []).extend(colleague.roles)
    earlier = {each.person_id: each for each in invitations_to_hand_out(eoc)}
    for person, roles in given.items():
        if roles or person.id not in earlier:
            ordered = [each for each in USUAL_ROLES.values() if each in roles]
            _offer(actor, eoc, person, ordered or [USUAL_ROLES[role]], earlier.get(person.id))
    return eoc


def _require_own_addresses(entries: list[Entry]) -> None:
    owners: dict[str, Entry] = {}
    for entry in entries:
        owner = owners.setdefault(entry.email.lower(), entry)
        if entry.email and fold_text(owner.name) != fold_text(entry.name):
            raise refusal(entry, f"{owner.name} and {entry.name} have the same email address.")


def _enroll(actor: Actor, colleague: Colleague, own: Agency, local: list[Agency]) -> Person:
    entry, agency = colleague.entry, colleague.agency
    if agency is None and entry.agency:
        agency = identify_agency(actor, None, entry.agency)
    details = {"email": entry.email, "phone": entry.phone, "rank": colleague.title}
    if person := _find(entry, [agency] if agency else local):
        missing = {name: value for name, value in details.items() if not getattr(person, name)}
        return update_person(actor=actor, person=person, **missing)
    return add_person(actor=actor, agency=agency or own, name=entry.name, **details)


def _find(entry: Entry, agencies: list[Agency]) -> Person | None:
    people = Person.objects.filter(is_active=True).order_by("created_at")
    alike = people.filter(agency__in=agencies)
    if entry.email:
        for column in ("account__email__iexact", "email__iexact"):
            if person := people.filter(**{column: entry.email}).first():
                return person
        # Two people may share a name, and then their addresses tell them apart.
        alike = alike.filter(email="")
    found = named(alike, entry.name)
    if len(found) > 1:
        raise Invalid(f"More than one person is named {entry.name}. Add their email address.")
    return found[0] if found else None


def _offer(
    actor: Actor, eoc: Eoc, person: Person, roles: list[UsualRole], earlier: Invitation | None
) -> None:
    at_eoc = next((each.at_eoc for each in roles if each.at_eoc), None)
    in_agency = next((each.in_agency for each in roles if not each.at_eoc), Membership.Role.MEMBER)
    has_account = Account.objects.filter(person=person).exists()
    # An invitation cannot carry the manager's role, so that is given to the roster entry.
    is_due_now = has_account or at_eoc == EocMember.Role.MANAGER
    held = eoc.members.current().filter(person=person).first()
    if held and earlier and held.role != at_eoc:
        end_membership(actor=actor, eoc_member=held, reason="they were invited in another role")
        held = None
    if at_eoc and is_due_now and held is None:
        add_member(actor=actor, eoc=eoc, person=person, role=at_eoc)
    standing_role = STANDING_ROLES.get(at_eoc, Invitation.StandingRole.EOC_STAFF) if at_eoc else ""
    is_unchanged = earlier and (earlier.role, earlier.standing_role) == (in_agency, standing_role)
    if has_account or is_unchanged:
        return
    if earlier:
        revoke_invitation(actor=actor, invitation=earlier)
    invite(
        actor=actor,
        agency=person.agency,
        person=person,
        role=in_agency,
        standing_role=standing_role,
        eoc=eoc.id if standing_role else None,
        can_be_shown_again=True,
    )
