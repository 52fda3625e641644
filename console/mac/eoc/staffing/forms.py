from typing import Any

from agencies.people.access import APPOINT
from console.areacommand.oversight.forms import CRITICAL_KINDS
from console.forms.catalog import Form, administrators
from console.forms.fields import NAME, PERSON, REASON, Field
from core.access.policy import Viewer
from core.access.roles import MANAGE
from mac.eoc.shifts.handover import draft_handover
from mac.eoc.shifts.models import Shift
from mac.eoc.staffing.access import STAFF_SHIFTS
from mac.eoc.staffing.models import Eoc, EocMember


def covered(viewer: Viewer, eoc: Eoc) -> list[tuple[object, str]]:
    return list(eoc.jurisdictions.order_by("name").values_list("id", "name"))


def other_eocs(viewer: Viewer, eoc: Eoc) -> list[tuple[object, str]]:
    others = viewer.visible(Eoc.objects.filter(department=None).exclude(id=eoc.id))
    return list(others.order_by("name").values_list("id", "name"))


def staff(viewer: Viewer, record: Eoc | Shift) -> list[tuple[object, str]]:
    eoc = record.eoc if isinstance(record, Shift) else record
    return [(str(each.id), each.name) for each in eoc.members.current().order_by("name")]


def rostered(viewer: Viewer, shift: Shift) -> dict[str, Any]:
    return {"members": [str(each.id) for each in shift.members.all()]}


ROLE_HELP = (
    "A manager can also add and remove staff. A PIO drafts releases, and a liaison officer checks "
    "agencies in, at every incident that the EOC sees."
)
SHIFT = [
    NAME,
    Field("starts_at", "Starts"),
    Field("ends_at", "Ends"),
    Field("members", "Staff", control="choices", options=staff),
]


def likely_activation(viewer: Viewer, eoc: Eoc) -> dict[str, str]:
    is_idle = eoc.activation == Eoc.Activation.NORMAL
    return {"activation": Eoc.Activation.PARTIAL if is_idle else eoc.activation}


Form(
    "create-eoc",
    "Set up an EOC",
    calls="eocs",
    offered_to=administrators,
    fields=[NAME, Field("location", control="place")],
    button="Set up an EOC",
    then="/eocs/{id}/",
)
Form(
    "edit-eoc",
    "Edit {record}",
    calls="eocs/edit",
    about=Eoc,
    offered_to=MANAGE,
    fields=[NAME, Field("location", control="place"), CRITICAL_KINDS],
    button="Save",
)
Form(
    "cover-jurisdiction",
    "Add a jurisdiction to {record}",
    calls="eocs/add-jurisdiction",
    about=Eoc,
    offered_to=administrators,
    intro=(
        "The EOC's staff will see the incidents in this jurisdiction and in every jurisdiction "
        "inside it."
    ),
    fields=[Field("jurisdiction", lookup="jurisdictions")],
    button="Add a jurisdiction",
)
Form(
    "uncover-jurisdiction",
    "Remove a jurisdiction from {record}",
    calls="eocs/remove-jurisdiction",
    about=Eoc,
    offered_to=MANAGE,
    fields=[Field("jurisdiction", options=covered)],
    button="Remove a jurisdiction",
    is_destructive=True,
)
Form(
    "add-eoc-member",
    "Add to the staff of {record}",
    calls="eoc-members",
    about=Eoc,
    offered_to=APPOINT,
    fields=[*PERSON, Field("role", help=ROLE_HELP)],
    button="Add to the staff",
)
Form(
    "end-eoc-member",
    "Remove {record} from the staff",
    calls="eoc-members/end",
    about=EocMember,
    offered_to=APPOINT,
    fields=[REASON],
    button="Remove",
    is_destructive=True,
)
Form(
    "set-parent-eoc",
    "Parent EOC of {record}",
    calls="eocs/set-parent",
    about=Eoc,
    offered_to=administrators,
    fields=[Field("parent", "Escalates to", options=other_eocs, blank="None")],
    initial=lambda viewer, eoc: {"parent": eoc.parent},
    replaces=["parent"],
    button="Set parent EOC",
)
Form(
    "activate-eoc",
    "Activation level of {record}",
    calls="eocs/activate",
    about=Eoc,
    offered_to=MANAGE,
    fields=[Field("activation", "Level"), REASON],
    initial=likely_activation,
    replaces=["activation"],
    button="Change activation level",
)
Form(
    "open-doc",
    "Department operations center under {record}",
    calls="eocs/open-doc",
    about=Eoc,
    offered_to=MANAGE,
    intro="The agency's administrators and executives run it.",
    fields=[Field("department", "Agency", lookup="agencies"), NAME],
    button="Open a DOC",
)
Form(
    "seat-agency",
    "Add an agency to the MAC group of {record}",
    calls="eocs/add-agency",
    about=Eoc,
    offered_to=MANAGE,
    intro="Its executives will see this EOC's incidents, rank them and decide policy.",
    fields=[Field("agency", lookup="agencies")],
    button="Add an agency",
)
Form(
    "unseat-agency",
    "Remove an agency from the MAC group",
    calls="eocs/remove-agency",
    about=Eoc,
    offered_to=MANAGE,
    intro="Its executives will no longer see this EOC.",
    button="Remove",
)
Form(
    "plan-shift",
    "Shift at {record}",
    calls="shifts",
    about=Eoc,
    offered_to=STAFF_SHIFTS,
    fields=SHIFT,
    button="Plan a shift",
)
Form(
    "edit-shift",
    "Edit {record}",
    calls="shifts/edit",
    about=Shift,
    offered_to=STAFF_SHIFTS,
    fields=[*SHIFT, Field("notes", "Handover notes")],
    initial=rostered,
    button="Save",
)
Form(
    "take-over",
    "{record} takes over",
    calls="shifts/take-over",
    about=Shift,
    offered_to=STAFF_SHIFTS,
    preview="eoc/handover.html",
    fields=[Field("notes", "Notes from the outgoing shift")],
    initial=lambda viewer, shift: {"notes": shift.notes, "handover": draft_handover(shift.eoc)},
    replaces=["notes"],
    button="Take over",
)
Form(
    "end-shift",
    "End {record}",
    calls="shifts/end",
    about=Shift,
    offered_to=STAFF_SHIFTS,
    fields=[REASON],
    button="End the shift",
    is_destructive=True,
)
