from django.db.models import QuerySet

from agencies.directory.models import Authority
from agencies.jurisdictions.models import Jurisdiction
from agencies.jurisdictions.queries import with_descendants
from agencies.people.models import OFFICERS, Person
from core.problems import NotFound
from core.sealing import opened_by
from incidents.callouts.models import CallOutAnswer


def officers_of(jurisdiction: Jurisdiction, discipline: str) -> QuerySet[Person]:
    authorities = Authority.objects.current().filter(
        jurisdiction__in=with_descendants([jurisdiction.id]), discipline=discipline
    )
    people = Person.objects.filter(agency__in=authorities.values("agency"), is_active=True)
    return people.filter(grade__in=OFFICERS).order_by("name")


def standing_calls() -> QuerySet[CallOutAnswer]:
    return CallOutAnswer.objects.filter(call_out__ended_at=None)


def call_with(secret: str) -> CallOutAnswer:
    if called := opened_by(secret, standing_calls()):
        return called
    raise NotFound("This call-out has ended.", next_step="Ask dispatch if you are still needed.")
