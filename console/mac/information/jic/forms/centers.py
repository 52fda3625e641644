from agencies.people.access import APPOINT, CONVENE
from areacommand.oversight.models import AreaCommand
from console.areacommand.oversight.forms import CONVENER
from console.forms.catalog import Condition, Form
from console.forms.fields import NAME, PERSON, REASON, Field
from console.forms.lookups import incidents_where
from console.frame.rights import Rights
from core.access.policy import Viewer
from core.access.roles import MANAGE
from core.records import VIEW
from mac.information.jic.access import JOIN_JIC
from mac.information.jic.models import Jic, JicIncident, JicMember, JicSite
from mac.information.releases.access import PUBLISH

UNSERVED = incidents_where(JOIN_JIC, unless=JicIncident, is_automatic=False)


def may_open_jic(rights: Rights, record: None) -> bool:
    return any(map(rights.viewer.may_anywhere, [CONVENE, PUBLISH]))


def managed_area_commands(viewer: Viewer, jic: Jic | None = None) -> list[tuple[object, str]]:
    active = viewer.visible(AreaCommand.objects.filter(ended_at=None))
    return [(each.id, each.name) for each in active if viewer.may(MANAGE, each.ref)]


def sites(viewer: Viewer, record: Jic | JicMember) -> list[tuple[object, str]]:
    return list(JicSite.objects.current().filter(jic=record.scope.id).values_list("id", "name"))


def while_active(right: str) -> Condition:
    return lambda rights, jic: not jic.ended_at and rights.may(right, jic)


MEMBERSHIP_FIELDS = [
    Field("role", help="A lead can also publish releases and manage members."),
    Field("site", options=sites, blank="Main site"),
]

Form(
    "open-jic",
    "Open a Joint Information Center",
    calls="jics",
    offered_to=may_open_jic,
    intro="Its members can draft releases for the incidents that it serves.",
    fields=[
        NAME,
        Field("location", control="place"),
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
    fields=[NAME, Field("location", control="place")],
    button="Save",
)
Form(
    "serve-incident",
    "Add an incident to {record}",
    calls="jics/add-incident",
    about=Jic,
    offered_to=lambda rights, jic: (
        while_active(VIEW)(rights, jic) and rights.viewer.may_anywhere(JOIN_JIC)
    ),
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
    is_destructive=True,
)
Form(
    "add-jic-member",
    "Add someone to {record}",
    calls="jic-members",
    about=Jic,
    offered_to=while_active(APPOINT),
    fields=[*PERSON, *MEMBERSHIP_FIELDS],
    button="Add a member",
)
Form(
    "end-jic-member",
    "Remove {record} from the JIC",
    calls="jic-members/end",
    about=JicMember,
    offered_to=APPOINT,
    fields=[REASON],
    button="Remove",
    is_destructive=True,
)
Form(
    "edit-jic-member",
    "{record} in the JIC",
    calls="jic-members/edit",
    about=JicMember,
    offered_to=APPOINT,
    fields=MEMBERSHIP_FIELDS,
    button="Save",
)
Form(
    "serve-area-command",
    "Have {record} serve an area command",
    calls="jics/serve-area-command",
    about=Jic,
    offered_to=lambda rights, jic: (
        rights.may(VIEW, jic) and bool(managed_area_commands(rights.viewer))
    ),
    intro=(
        "The JIC then serves each of the area command's incidents that has no JIC, including any "
        "added later."
    ),
    fields=[Field("area_command", options=managed_area_commands)],
    button="Serve an area command",
)
Form(
    "stop-serving-area-command",
    "{record} stops serving its area command",
    calls="jics/stop-serving-area-command",
    about=Jic,
    offered_to=lambda rights, jic: (
        rights.may(MANAGE, jic) or bool(jic.area_command and rights.may(MANAGE, jic.area_command))
    ),
    intro="The JIC keeps the incidents that it already serves, and takes on no new ones.",
    fields=[REASON],
    button="Leave the area command",
)
Form(
    "stand-down-jic",
    "Stand down {record}",
    calls="jics/stand-down",
    about=Jic,
    offered_to=MANAGE,
    intro=(
        "Its members can no longer draft releases, and its mailing lists get no new ones. Each "
        "incident's own PIO and commanders carry on. Open inquiries can still be answered, and the "
        "JIC can be reopened."
    ),
    fields=[REASON],
    button="Stand down",
    is_destructive=True,
)
Form(
    "reopen-jic",
    "Reopen {record}",
    calls="jics/reopen",
    about=Jic,
    offered_to=MANAGE,
    intro="Its last members rejoin. Check afterward which incidents it serves.",
    fields=[REASON],
    button="Reopen",
)
Form(
    "open-jic-site",
    "Add a site to {record}",
    calls="jic-sites",
    about=Jic,
    offered_to=while_active(MANAGE),
    fields=[NAME, Field("location", control="place"), Field("contact", "Phone")],
    button="Add a site",
)
Form(
    "close-jic-site",
    "Close {record}",
    calls="jic-sites/end",
    about=JicSite,
    offered_to=MANAGE,
    button="Close the site",
)
