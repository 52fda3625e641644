from agencies.people.access import APPOINT, CONVENE
from console.area.forms import CONVENER, incidents_where
from console.forms.catalogue import Form
from console.forms.fields import NAME, PERSON, REASON, Field
from console.frame.rights import Rights
from console.incident.forms.command import AGREEMENT, DISAGREEMENT, version_read
from core.access.roles import MANAGE
from core.records import VIEW
from incidents import roles
from incidents.register.models import Incident
from mac.jic.access import JOIN_JIC
from mac.jic.models import Jic, JicIncident, JicMember
from mac.releases.access import DRAFT, PUBLISH, RETRACT
from mac.releases.models import Release

WORDING = [Field("kind"), Field("title", "Headline"), Field("body", "Text", "Plain text.")]
READ_FIRST = "information/preview.html"
UNSERVED = incidents_where(JOIN_JIC, unless=JicIncident)


def may_open_jic(rights: Rights, record: None) -> bool:
    return any(map(rights.viewer.may_anywhere, [CONVENE, PUBLISH]))


Form(
    "draft-release",
    "New release for {record}",
    calls="releases",
    about=Incident,
    offered_to=DRAFT,
    intro="Nothing goes out until command has approved it.",
    fields=WORDING,
    button="Save the draft",
    then="/releases/{id}/",
)
Form(
    "revise-release",
    "Edit: {record}",
    calls="releases/edit",
    about=Release,
    offered_to=DRAFT,
    intro="Saving makes a new version, which needs every approval again.",
    latest="information/wording.html",
    fields=WORDING,
    fixed=lambda release: {"based_on": release.version},
    button="Save a new version",
)
Form(
    "submit-release",
    "Ask for approval: {record}",
    calls="releases/submit",
    about=Release,
    offered_to=DRAFT,
    fixed=version_read,
    button="Ask for approval",
)
Form(
    "approve-release",
    "Approve this wording",
    calls="releases/approve",
    about=Release,
    offered_to=roles.DECIDE,
    preview=READ_FIRST,
    fields=AGREEMENT,
    fixed=version_read,
    button="Approve",
)
Form(
    "return-release",
    "Ask for changes",
    calls="releases/request-changes",
    about=Release,
    offered_to=roles.DECIDE,
    preview=READ_FIRST,
    fields=DISAGREEMENT,
    fixed=version_read,
    button="Ask for changes",
)
Form(
    "publish-release",
    "Publish this release",
    calls="releases/publish",
    about=Release,
    offered_to=PUBLISH,
    intro="It goes on the public site at once.",
    preview=READ_FIRST,
    fixed=version_read,
    button="Publish",
)
Form(
    "retract-release",
    "Retract: {record}",
    calls="releases/retract",
    about=Release,
    offered_to=RETRACT,
    intro="The public will see that it was retracted, but not your reason.",
    fields=[REASON],
    button="Retract",
    is_grave=True,
)
Form(
    "discard-release",
    "Discard: {record}",
    calls="releases/discard",
    about=Release,
    offered_to=DRAFT,
    intro="It stays in the record, and can never be published.",
    fields=[REASON],
    button="Discard",
    is_grave=True,
)
Form(
    "open-jic",
    "Open a Joint Information Center",
    calls="jics",
    offered_to=may_open_jic,
    intro="Its members can draft releases for the incidents that it serves.",
    fields=[
        NAME,
        Field("location"),
        CONVENER,
        Field("incidents", control="choices", options=UNSERVED),
    ],
    button="Open a JIC",
    then="/jics/{id}/",
)
Form(
    "edit-jic",
    "Edit {record}",
    calls="jics/edit",
    about=Jic,
    offered_to=MANAGE,
    fields=[NAME, Field("location")],
    button="Save",
)
Form(
    "serve-incident",
    "Add an incident to {record}",
    calls="jics/add-incident",
    about=Jic,
    offered_to=lambda rights, jic: rights.may(VIEW, jic) and rights.viewer.may_anywhere(JOIN_JIC),
    fields=[Field("incident", options=UNSERVED)],
    button="Add an incident",
)
Form(
    "stop-serving",
    "End: {record}",
    calls="jic-incidents/end",
    about=JicIncident,
    offered_to=JOIN_JIC,
    fields=[REASON],
    button="Stop serving",
    is_grave=True,
)
Form(
    "add-jic-member",
    "Add someone to {record}",
    calls="jic-members",
    about=Jic,
    offered_to=APPOINT,
    fields=[*PERSON, Field("role", help="A lead also publishes, and chooses members.")],
    button="Add a member",
)
Form(
    "end-jic-member",
    "Take {record} out of the JIC",
    calls="jic-members/end",
    about=JicMember,
    offered_to=APPOINT,
    fields=[REASON],
    button="Remove",
    is_grave=True,
)
