from django.db.models import Q

from agencies.directory.models import Authority
from agencies.jurisdictions.queries import lineage
from agencies.people.models import OFFICERS
from agencies.people.queries import appointable_people
from console.forms.catalog import Form
from console.forms.fields import REASON, Field
from console.frame.rights import Rights
from core.access.policy import Viewer
from core.access.roles import RECORD_FOR_OTHERS
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.operations.liaison.participation.queries import active_participations
from incidents.operations.resources.callouts.models import CallOut, CallOutAnswer

CALL = [
    Field("message", "What they are needed for"),
    Field("report_to", "Where to report", control="place"),
]


def places(viewer: Viewer, incident: Incident) -> list[tuple[object, str]]:
    above = (place for each in incident.jurisdictions.all() for place in lineage(each))
    return [(each.id, each.name) for each in dict.fromkeys(above)]


def officers_nearby(viewer: Viewer, incident: Incident) -> list[tuple[object, str]]:
    local = Authority.objects.current().filter(jurisdiction__in=incident.jurisdictions.all())
    theirs = Q(agency__in=active_participations(incident).values("agency")) | Q(
        agency__in=local.values("agency")
    )
    officers = appointable_people(viewer).filter(theirs, grade__in=OFFICERS)
    return [(each.id, f"{each}, {each.agency}") for each in officers.order_by("grade", "name")]


def may_answer_call_out(rights: Rights, called: CallOutAnswer) -> bool:
    is_own = called.person_id == rights.viewer.account.person_id
    return is_own or rights.may(RECORD_FOR_OTHERS, called)


Form(
    "call-officers",
    "Call officers to {record}",
    calls="call-outs",
    about=Incident,
    offered_to=roles.CHANGE_COMMAND,
    intro="This list shows people who have an officer's grade on their agency's roster.",
    fields=[
        Field("people", "Who", control="choices", options=officers_nearby, required=True),
        *CALL,
    ],
    button="Call by name",
)
Form(
    "call-county",
    "Call all officers to {record}",
    calls="call-outs",
    about=Incident,
    offered_to=roles.CHANGE_COMMAND,
    fields=[Field("jurisdiction", "All officers in", options=places, required=True), *CALL],
    button="Call all",
)
Form(
    "end-call-out",
    "End: {record}",
    calls="call-outs/end",
    about=CallOut,
    offered_to=roles.CHANGE_COMMAND,
    intro=(
        "Officers who have already answered are not notified. Contact them yourself if they "
        "should turn back."
    ),
    fields=[REASON],
    button="End the call-out",
)
Form(
    "answer-call-out",
    "When will {record} arrive?",
    calls="call-out-answers/answer",
    about=CallOutAnswer,
    offered_to=may_answer_call_out,
    fields=[Field("minutes", "Minutes from now", required=True)],
    button="Coming",
    queued=True,
)
Form(
    "decline-call-out",
    "{record} cannot come",
    calls="call-out-answers/answer",
    about=CallOutAnswer,
    offered_to=may_answer_call_out,
    button="Cannot come",
    queued=True,
)
