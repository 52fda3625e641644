from core.access.actor import MACS
from core.journal import writing
from core.journal.following import follows, follows_within, queue_followers
from core.prepared import first
from incidents.base.incident.models import Incident
from incidents.operations.command.commanders.models import Commander
from incidents.operations.command.complex_parts.models import (
    ComplexIncident,
    complex_membership,
    parts_of,
)
from incidents.operations.organization.chart.models import Appointment
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.operations.resources.check_ins.queries import on_scene
from incidents.operations.safety.accountability.models import (
    MissingPerson,
    RollCall,
    RollCallAnswer,
)
from incidents.operations.safety.accountability.post_holders import post_holders_in
from incidents.operations.safety.emergencies.models import Emergency


@follows_within(
    Incident, RollCall, RollCallAnswer, MissingPerson, CheckIn, Emergency, Commander, Appointment
)
def count_answers(incident: Incident) -> None:
    roll_call = first(lambda i: RollCall.current_in(i), incident)
    if roll_call is None:
        return
    parts = [each.incident for each in parts_of(incident)]
    in_parts = list(RollCall.objects.current().filter(incident__in=parts))
    unanswered = on_scene(incident).exclude(id__in=roll_call.answers.values("check_in")).count()
    holders = post_holders_in(roll_call)
    unanswered += sum(not each["answered_at"] for each in holders)
    unanswered += sum(each.unanswered for each in in_parts)
    still_missing = MissingPerson.objects.current().filter(incident__in=[incident, *parts])
    missing = [
        {
            "id": str(each.id),
            "name": each.name,
            "check_in": str(each.check_in_id),
            "unit": each.check_in.name,
            "assignment": each.assignment,
        }
        for each in still_missing.select_related("check_in").order_by("created_at")
    ]
    # A mayday from an unknown unit keeps the PAR open, because no unit's answer covers it.
    maydays = Emergency.objects.current().filter(incident=incident, kind=Emergency.Kind.MAYDAY)
    if unanswered or missing or in_parts or maydays.filter(check_in=None).exists():
        counts = {"unanswered": unanswered, "post_holders": holders, "missing": missing}
        writing.amend(MACS, roll_call, counts)
    else:
        roll_call.unanswered, roll_call.post_holders, roll_call.missing = 0, holders, []
        roll_call.outcome = RollCall.Outcome.COMPLETE
        has_counted = parts or holders or roll_call.answers.exists()
        result = "all accounted for" if has_counted else "no unit is checked in"
        writing.end(MACS, roll_call, f"{roll_call}: {result}")


@follows(RollCall)
def recount_parent_complex(roll_call: RollCall) -> None:
    if part := complex_membership(roll_call.incident):
        recount_complex(part)


@follows(ComplexIncident)
def recount_complex(part: ComplexIncident) -> None:
    for roll_call in RollCall.objects.current().filter(incident=part.complex_id):
        queue_followers(roll_call)
