"""Adding entries to a roster. The calling action must check permissions first."""

from agencies.directory.models import Agency
from agencies.people.models import Person
from core.access.actor import Actor
from core.accounts.models import Account
from core.journal import writing
from core.journal.locks import lock_scopes
from core.journal.work import current_work


def add_to_roster(actor: Actor, person: Person) -> Person:
    return writing.save(
        actor, person, "created", f"{person} added to the roster of {person.agency}"
    )


def link_to_roster(actor: Actor, account: Account, agency: Agency) -> Person:
    """Put an account's owner on an agency's roster, or back on it if they had left that agency."""
    lock_scopes(agency.ref)
    former = account.person
    if former and former.agency_id == agency.id:
        return writing.amend(actor, former, {"is_active": True})
    person = Person(agency=agency, name=account.display_name, email=account.email)
    writing.amend(actor, account, {"person": add_to_roster(actor, person)})
    current_work().access_changed = True
    return person
