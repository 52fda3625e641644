from django.db.models import QuerySet

from agencies.directory.models import Authority
from agencies.jurisdictions.models import Jurisdiction
from agencies.jurisdictions.queries import with_descendants
from agencies.people.models import OFFICERS, Person
from core.link_secrets import record_for_secret
from core.problems import NotFound
from incidents.operations.resources.callouts.models import ACTIVE, CallOutAnswer


def officers_of(jurisdiction: Jurisdiction, discipline: str) -> QuerySet[Person]:
    authorities = Authority.objects.current().filter(
        jurisdiction__in=with_descendants([jurisdiction.id]), discipline=discipline
    )
    people = Person.objects.filter(agency__in=authorities.values("agency"), is_active=True)
    return people.filter(grade__in=OFFICERS).order_by("name")


def active_call_out_answers() -> QuerySet[CallOutAnswer]:
    return CallOutAnswer.objects.filter(ACTIVE)


def reveals_restricted_incident(called: CallOutAnswer) -> bool:
    """Those who were called with a whole jurisdiction were not chosen to know of the incident."""
    return called.incident.is_restricted and called.call_out.jurisdiction_id is not None


def answer_for_secret(secret: str) -> CallOutAnswer:
    called = record_for_secret(secret, active_call_out_answers())
    if called and not reveals_restricted_incident(called):
        return called
    raise NotFound("This call-out has ended.", next_step="Ask dispatch if you are still needed.")
