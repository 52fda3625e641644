from django.db.models import Q

from agencies.directory.models import Authority
from agencies.jurisdictions.queries import lineage
from agencies.people.models import OFFICERS
from agencies.people.queries import appointable_people
from console.forms.catalogue import Form
from console.forms.fields import REASON, Field
from console.frame.rights import Rights
from core.access.policy import Viewer
from core.access.roles import RECORD_FOR_OTHERS
from incidents import roles
from incidents.callouts.models import CallOut, CallOutAnswer
from incidents.liaison.queries import taking_part
from incidents.register.models import Incident

CALL = [Field("message", "What they are needed for"), Field("report_to", "Where to report")]


def places(viewer: Viewer, incident: Incident) -> list[tuple[object, str]]:
    above = (place for each in incident.jurisdictions.all() for place in lineage(each))
    return [(each.id, each.name) for each in dict.fromkeys(above)]


def officers_nearby(viewer: Viewer, incident: Incident) -> list[tuple[object, str]]:
    local = Authority.objects.current().filter(jurisdiction__in=incident.jurisdictions.all())
    theirs = Q(agency__in=taking_part(incident).values("agency")) | Q(
        agency__in=local.values("agency")
    )
    officers = appointable_people(viewer).filter(theirs, grade__in=OFFICERS)
    return [(each.id, f"{each}, {each.agency}") for each in officers.order_by("grade", "name")]


def answers_for(rights: Rights, called: CallOutAnswer) -> bool:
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
    offered_to=answers_for,
    fields=[Field("minutes", "Minutes from now", required=True)],
    button="Coming",
    queued=True,
)
Form(
    "decline-call-out",
    "{record} cannot come",
    calls="call-out-answers/answer",
    about=CallOutAnswer,
    offered_to=answers_for,
    button="Cannot come",
    queued=True,
)
