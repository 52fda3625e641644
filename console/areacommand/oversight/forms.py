from agencies.people.access import APPOINT, CONVENE
from agencies.people.queries import conveners_for
from areacommand.centers.access import ALLOCATE
from areacommand.oversight.access import PLACE_UNDER_AREA_COMMAND
from areacommand.oversight.models import AreaCommand, AreaIncident
from areacommand.restricted.models import RestrictedApproval
from areacommand.staff.agreement import area_commanders
from areacommand.staff.models import AreaAppointment
from console.forms.catalog import Form, anywhere
from console.forms.fields import NAME, PERSON, REASON, Field
from console.forms.lookups import incidents_where
from console.frame.rights import Rights
from core.access.policy import Viewer
from core.access.roles import MANAGE


def conveners(viewer: Viewer, record: None) -> list[tuple[object, str]]:
    """Offer a choice only if the viewer acts for more than one agency or EOC."""
    mine = conveners_for(viewer)
    return [(each.ref, str(each)) for each in mine] if len(mine) > 1 else []


def needs_to_agree(rights: Rights, area_command: AreaCommand) -> bool:
    me = rights.viewer.account.person_id
    return (
        str(me) not in area_command.agreed_by
        and area_commanders(area_command).filter(person=me).exists()
    )


CRITICAL_KINDS = Field("critical_kinds", "Critical resources", control="choices", may_be_empty=True)
BASE = Field("base", help="Where resources for its incidents report.", control="place")
CONVENER = Field("convener", "On behalf of", options=conveners)
NOT_OVERSEEN = incidents_where(PLACE_UNDER_AREA_COMMAND, unless=AreaIncident)

Form(
    "establish-area-command",
    "Establish an area command",
    calls="area-commands",
    offered_to=anywhere(CONVENE),
    intro="An area command sets priorities among incidents. Each incident keeps its own command.",
    fields=[
        NAME,
        Field("location", control="place"),
        BASE,
        CONVENER,
        Field("incidents", control="choices", options=NOT_OVERSEEN),
    ],
    button="Establish an area command",
    then="/area-commands/{id}/",
)
Form(
    "edit-area-command",
    "Edit {record}",
    calls="area-commands/edit",
    about=AreaCommand,
    offered_to=MANAGE,
    fields=[NAME, Field("location", control="place"), BASE, CRITICAL_KINDS],
    button="Save",
)
Form(
    "set-area-objectives",
    "Objectives of {record}",
    calls="area-commands/edit",
    about=AreaCommand,
    offered_to=MANAGE,
    fields=[Field("objectives", help="One per line.")],
    button="Set objectives",
)
Form(
    "propose-agreement",
    "Working agreement of {record}",
    calls="area-commands/propose-agreement",
    about=AreaCommand,
    offered_to=MANAGE,
    intro="Each area commander must then agree to this version.",
    fields=[Field("working_agreement")],
    initial=lambda viewer, area: {"working_agreement": area.working_agreement},
    replaces=["working_agreement"],
    button="Propose agreement",
)
Form(
    "agree-to-work",
    "Working agreement of {record}",
    calls="area-commands/agree",
    about=AreaCommand,
    offered_to=needs_to_agree,
    preview="area/agreement_preview.html",
    fixed=lambda area: {"version": area.agreement_version},
    button="Agree",
)
Form(
    "tick-area-duty",
    "Checklist of {record}",
    calls="area-commands/tick",
    about=AreaCommand,
    offered_to=MANAGE,
    button="Done",
    queued=True,
)
Form(
    "oversee-incident",
    "Put an incident under {record}",
    calls="area-commands/add-incident",
    about=AreaCommand,
    offered_to=MANAGE,
    fields=[Field("incident", options=NOT_OVERSEEN)],
    button="Add an incident",
)
Form(
    "stop-overseeing",
    "End: {record}",
    calls="area-incidents/end",
    about=AreaIncident,
    offered_to=lambda rights, under: rights.may(MANAGE, under.area_command),
    fields=[REASON],
    button="Remove",
    is_destructive=True,
)
Form(
    "stand-down-area-command",
    "Stand down {record}",
    calls="area-commands/stand-down",
    about=AreaCommand,
    offered_to=MANAGE,
    intro="Its incidents continue, and their open requests go to the EOC. This cannot be undone.",
    fields=[REASON],
    button="Stand down",
    is_destructive=True,
)
Form(
    "appoint-to-area",
    "Appoint to {record}",
    calls="area-appointments",
    about=AreaCommand,
    offered_to=APPOINT,
    fields=[Field("position"), *PERSON],
    button="Appoint",
)
Form(
    "end-area-appointment",
    "Remove {record} from the staff",
    calls="area-appointments/end",
    about=AreaAppointment,
    offered_to=APPOINT,
    fields=[REASON],
    button="Remove",
    is_destructive=True,
)
Form(
    "approve-restricted",
    "Approved: {record}",
    calls="restricted-approvals/approve",
    about=RestrictedApproval,
    offered_to=ALLOCATE,
    button="Approve",
)
Form(
    "deny-restricted",
    "Deny: {record}",
    calls="restricted-approvals/deny",
    about=RestrictedApproval,
    offered_to=ALLOCATE,
    fields=[REASON],
    button="Deny",
    is_destructive=True,
)
