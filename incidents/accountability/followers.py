from core.access.actor import MACS
from core.journal import writing
from core.journal.following import follows_within
from incidents.accountability.models import RollCall, RollCallAnswer
from incidents.register.models import Incident
from incidents.resources.models import CheckIn
from incidents.resources.queries import on_scene


@follows_within(Incident, RollCall, RollCallAnswer, CheckIn)
def count_answers(incident: Incident) -> None:
    roll_call = RollCall.objects.current().filter(incident=incident).first()
    if roll_call is None:
        return
    answers = roll_call.answers.select_related("check_in").order_by("created_at")
    unanswered = on_scene(incident).exclude(id__in=answers.values("check_in")).count()
    missing = [
        {
            "name": name,
            "check_in": str(each.check_in_id),
            "unit": each.check_in.name,
            "assignment": each.assignment,
        }
        for each in answers
        for name in each.missing
    ]
    if unanswered or missing:
        writing.amend(MACS, roll_call, {"unanswered": unanswered, "missing": missing})
    else:
        roll_call.unanswered, roll_call.missing = 0, []
        roll_call.outcome = RollCall.Outcome.COMPLETE
        writing.end(MACS, roll_call, f"{roll_call}: all accounted for")
